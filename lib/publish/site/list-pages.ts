import type { OutputFile } from '../build/output.ts';
import { relativeUrl } from './addresses.ts';
import { type Html, html } from './html.ts';
import { layout, linkTo, type SiteContext } from './layout.ts';
import type { Entry, Group } from './site-map.ts';

const PER_PAGE = 100;

export function entryList(entries: Entry[], from: string, look: 'cards' | 'rows'): Html | undefined {
  if (entries.length === 0) return undefined;
  const items = entries.map(
    ({ page, title, detail }) =>
      html`<li><a href="${relativeUrl(from, page)}"><strong>${title}</strong> <span>${detail}</span></a></li>`,
  );
  return html`<ul class="${look}">${items}</ul>`;
}

/** A group's pages. `opening` replaces the heading of the first. */
export function listPages(group: Group, context: SiteContext, opening?: Html): OutputFile[] {
  const { groups, notes, title, parent } = group;
  const count = Math.max(1, Math.ceil((groups.length + notes.length) / PER_PAGE));
  const pages = Array.from({ length: count }, (_, at) =>
    at === 0 ? group.page : context.map.addresses.claimOwn('more', `${at + 1} ${title}`, '.html'),
  );
  const detail = (parent ? undefined : context.site.description) ?? group.detail;
  const heading = html`<h1 class="title">${title}</h1><p class="lead">${detail}</p>`;
  return pages.map((page, at) => {
    const start = at * PER_PAGE;
    const noteAt = (offset: number): number => Math.max(0, offset - groups.length);
    const step = (to: string | undefined, label: string): Html | undefined =>
      to === undefined ? undefined : linkTo({ page: to, title: label }, page);
    const pager = html`<nav class="pager" aria-label="Pages">
      ${step(pages[at - 1], 'Previous')}<span>Page ${at + 1} of ${count}</span>${step(pages[at + 1], 'Next')}</nav>`;
    const main = html`${(at === 0 && opening) || heading}
      ${entryList(groups.slice(start, start + PER_PAGE), page, 'cards')}
      ${entryList(notes.slice(noteAt(start), noteAt(start + PER_PAGE)), page, 'rows')}
      ${count > 1 && pager}`;
    return [page, layout({ page, title, detail, parent, main }, context)];
  });
}
