import { folderOf } from '../../store/note/paths.ts';
import type { Publication } from '../build/collect.ts';
import { HOME, relativeUrl } from './addresses.ts';
import { type Html, html } from './html.ts';
import type { Entry, Group, SiteMap } from './site-map.ts';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' https:; " +
  "media-src 'self'; base-uri 'none'; form-action 'none'";

export interface Site {
  title: string;
  description?: string;
  publication: Publication;
  /** The index beside the pages is one `index.json`. */
  singleFile: boolean;
}

export interface SiteContext {
  site: Site;
  map: SiteMap;
}

export interface Page extends Entry {
  /** The folder or list that holds it. */
  parent?: Group;
  main: Html;
  left?: Html;
  right?: Html;
}

export function linkTo({ page, title }: Entry, from: string): Html {
  return html`<a href="${relativeUrl(from, page)}"${page === from && html` aria-current="page"`}>${title}</a>`;
}

function breadcrumbs({ parent, page }: Page): Html | undefined {
  const trail: Html[] = [];
  for (let group = parent; group; group = group.parent) trail.unshift(html`<li>${linkTo(group, page)}</li>`);
  return parent && html`<nav class="breadcrumbs" aria-label="Breadcrumb"><ol>${trail}</ol></nav>`;
}

function searchBox(page: string, { site, map }: SiteContext): Html {
  const root = folderOf(relativeUrl(page, HOME)) || '.';
  const moved = JSON.stringify([...map.addresses.moved]);
  return html`<div class="search" role="search" data-root="${root}/" data-single-file="${String(site.singleFile)}" data-moved="${moved}">
    <input type="search" role="combobox" aria-label="Search" placeholder="Search" autocomplete="off" spellcheck="false" aria-expanded="false" aria-autocomplete="list" aria-controls="site:results" aria-keyshortcuts="/">
    <kbd aria-hidden="true">/</kbd>
    <div class="search-panel" hidden><div id="site:results" role="listbox" aria-label="Results"></div><p role="status"></p></div>
    </div>`;
}

/** The site's own ids hold a colon, which the id of a heading cannot. */
export function layout(content: Page, context: SiteContext): Buffer {
  const { page, title, detail } = content;
  const { site, map } = context;
  const asset = (name: string): string => relativeUrl(page, `${map.addresses.own}/${name}`);
  return Buffer.from(
    html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="referrer" content="same-origin">
    <title>${title === site.title ? title : `${title} · ${site.title}`}</title>
    ${detail && html`<meta name="description" content="${detail}">`}
    <link rel="icon" href="${asset('icon.svg')}">
    <link rel="stylesheet" href="${asset('site.css')}">
    <script type="module" src="${asset('site.js')}"></script>
    </head>
    <body>
    <a class="skip" href="#site:main">Skip to content</a>
    <header class="bar">
    <a class="brand" href="${relativeUrl(page, HOME)}"><img src="${asset('icon.svg')}" alt="" width="24" height="24"><span>${site.title}</span></a>
    ${searchBox(page, context)}
    <nav aria-label="Site">${map.tags.size > 0 && linkTo(map.allTags, page)}</nav>
    </header>
    <div class="columns">
    <main id="site:main">${breadcrumbs(content)}${content.main}</main>
    ${content.left}${content.right}
    </div>
    </body>
    </html>
    `.markup,
  );
}

/** The script keeps the fragment of a search hit, which a refresh would lose. */
export function redirectPage(from: string, to: Entry, { map }: SiteContext): Buffer {
  return Buffer.from(
    html`<!doctype html>
    <html lang="en">
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <title>${to.title}</title>
    <link rel="icon" href="${relativeUrl(from, `${map.addresses.own}/icon.svg`)}">
    <noscript><meta http-equiv="refresh" content="0; url=${relativeUrl(from, to.page)}"></noscript>
    <script type="module" src="${relativeUrl(from, `${map.addresses.own}/redirect.js`)}"></script>
    ${linkTo(to, from)}
    </html>
    `.markup,
  );
}
