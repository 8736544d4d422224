import { nameKey } from '../../base/fold.ts';
import { counted } from '../../base/strings.ts';
import { dayOf } from '../../store/note/dates.ts';
import { folderOf } from '../../store/note/paths.ts';
import type { OutputFile } from '../build/output.ts';
import { bodyOf, type PublicNote } from '../build/prepare.ts';
import { type Rendered, type RenderedHeading, type RenderHost, renderNote } from '../render/render.ts';
import { HOME, relativeUrl } from './addresses.ts';
import type { Attachments } from './attachments.ts';
import { Html, html } from './html.ts';
import { layout, linkTo, type SiteContext } from './layout.ts';
import { entryList, listPages } from './list-pages.ts';
import type { Group } from './site-map.ts';

const MAX_BACKLINKS = 20;
const MAX_NEIGHBOURS = 24;

/** A note's page, and those that list its backlinks when it has too many to show. */
export function notePages(note: PublicNote, context: SiteContext, attachments: Attachments): OutputFile[] {
  const { map } = context;
  const { title, tags, updated, created } = note.summary;
  const page = map.addresses.pageOf(note.path);
  const parent = map.folderAt(folderOf(note.path));
  const host = hostFor(page, context, attachments);
  const rendered = renderOrQuote(note, host);
  const time = updated ?? created;

  const sources = map.backlinks.get(note.path) ?? [];
  const detail = counted(sources.length, 'note');
  const all: Group | undefined =
    sources.length > MAX_BACKLINKS
      ? {
          page: map.addresses.claimOwn('backlinks', title, '.html'),
          title: `All links to ${title}`,
          detail,
          groups: [],
          notes: sources,
          parent,
        }
      : undefined;
  const backlinks = html`<section class="backlinks"><h2>Linked from ${detail}</h2>
    ${entryList(sources.slice(0, MAX_BACKLINKS), page, 'cards')}${all && linkTo(all, page)}</section>`;

  const outline = contents(rendered.headings);
  const main = html`<article>
    <h1 class="title"${rendered.titleId && html` id="${rendered.titleId}"`}>${title}</h1>
    <p class="meta">${time !== undefined && html`<time>${dayOf(time)}</time>`}${tags.map(
      (tag) => html`<a class="tag" href="${host.tagHref?.(tag)}">#${tag}</a>`,
    )}</p>
    ${outline && html`<details class="side folded"><summary>On this page</summary>${outline}</details>`}
    <div class="prose">${new Html(rendered.html)}</div>
    </article>${sources.length > 0 && backlinks}`;
  const more = all ? listPages(all, context) : [];
  if (page === HOME) return [...listPages(map.root, context, html`${main}<h2 class="browse">Browse</h2>`), ...more];
  const right =
    outline && html`<nav class="side contents" aria-label="On this page"><h2>On this page</h2>${outline}</nav>`;
  const sides = { left: neighbours(parent, page), right };
  return [[page, layout({ page, title, detail: note.description, parent, main, ...sides }, context)], ...more];
}

function hostFor(page: string, { site, map }: SiteContext, attachments: Attachments): RenderHost {
  const urlOf = (file: string | undefined): string | undefined => file && relativeUrl(page, file);
  return {
    resolve: site.publication.resolve,
    hrefOf: (path) => urlOf(map.notes.has(path) ? map.addresses.pageOf(path) : attachments.copyOf(path)),
    notes: map.linkedNotes,
    tagHref: (tag) => urlOf(map.tags.get(nameKey(tag))?.page),
  };
}

/** Thousands of nested quotes overflow the stack. One such note must not stop the build. */
function renderOrQuote(note: PublicNote, host: RenderHost): Rendered {
  const markdown = bodyOf(note);
  try {
    return renderNote({ path: note.path, markdown, title: note.summary.title }, host);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { html: html`<pre tabindex="0">${markdown}</pre>`.markup, headings: [] };
  }
}

/** The notes around this one in its folder: a whole tree would make each page grow with the vault. */
function neighbours(folder: Group, page: string): Html {
  const { notes } = folder;
  const at = notes.findIndex((entry) => entry.page === page);
  const start = Math.max(0, Math.min(at - MAX_NEIGHBOURS / 2, notes.length - MAX_NEIGHBOURS));
  const shown = notes.slice(start, start + MAX_NEIGHBOURS);
  if (shown.length < notes.length || folder.groups.length > 0) shown.push({ page: folder.page, title: 'Show all…' });
  const items = shown.map((entry) => html`<li>${linkTo(entry, page)}</li>`);
  return html`<nav class="side neighbours" aria-label="In this folder"><h2>${folder.title}</h2><ul>${items}</ul></nav>`;
}

function contents(headings: RenderedHeading[]): Html | undefined {
  if (headings.length < 2) return undefined;
  const top = headings.reduce((least, { depth }) => Math.min(least, depth), 6);
  const items = headings
    .filter(({ depth, text }) => text !== '' && depth <= top + 2)
    .map(
      ({ id, depth, text }) =>
        html`<li data-level="${depth - top}"><a href="#${encodeURIComponent(id)}">${text}</a></li>`,
    );
  return html`<ul>${items}</ul>`;
}
