import type { Element, ElementContent } from 'hast';
import type { Link } from '../../store/note/markdown/links.ts';
import { element } from './tree.ts';
import type { RenderHost } from './types.ts';

export function labelOf({ label, target, anchor }: Link): string {
  return label || [target, ...anchor.split('#')].filter(Boolean).join(' › ');
}

export function pathOf(link: Link, from: string, host: RenderHost): string | undefined {
  return link.target === '' ? from : host.resolve(link, from);
}

/** A link to `path`, or just its label when it leads nowhere. */
export function linkElement(link: Link, path: string | undefined, label: ElementContent[], host: RenderHost): Element {
  const href = path === undefined ? undefined : host.hrefOf(path);
  if (path === undefined || href === undefined) return element('span', { className: ['unresolved'] }, label);
  return element('a', { href: href + fragmentOf(link.anchor, path, host) }, label);
}

function fragmentOf(anchor: string, path: string, host: RenderHost): string {
  if (anchor === '') return '';
  // An attachment reads its own fragment, such as `page=3`.
  if (host.notes.markdownOf(path) === undefined) return `#${encodeURI(anchor)}`;
  const id = host.notes.idOf(anchor, path);
  return id ? `#${encodeURIComponent(id)}` : '';
}
