import { useEffect } from 'preact/hooks';
import { encodePath } from '../../../lib/base/paths.ts';
import { Cell } from './cell.ts';

export const address = new Cell(new URL(location.href));

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function noteHref(path: string): string {
  return `/note/${encodePath(path)}`;
}

export function notePathOf({ pathname }: URL): string | undefined {
  return pathname.startsWith('/note/') ? decoded(pathname.slice('/note/'.length)) : undefined;
}

/** A path with a query string of the fields that have a value. */
export function withQuery(path: string, fields: Record<string, string | number | undefined>): string {
  const pairs = Object.entries(fields).flatMap(([key, value]) => (value ? [[key, String(value)]] : []));
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs)}` : path;
}

export function navigate(href: string): void {
  history.pushState(null, '', href);
  address.set(new URL(location.href));
  scrollTo(0, 0);
  document.querySelector('main')?.focus({ preventScroll: true });
}

/** Changes one field of the address. Typing replaces the entry, so that Back does not undo it letter by letter. */
export function setQuery(key: string, values: string | string[], how: 'push' | 'replace' = 'replace'): void {
  const url = new URL(location.href);
  url.searchParams.delete(key);
  for (const value of [values].flat()) if (value) url.searchParams.append(key, value);
  history[`${how}State`](null, '', url);
  address.set(url);
}

function followLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  if (link.origin !== location.origin || link.pathname.startsWith('/v1/')) return;
  if (link.hash && link.pathname === location.pathname && link.search === location.search) return;
  event.preventDefault();
  navigate(link.href);
}

export function startRouter(): void {
  // The cookie is set by now. The token must not stay in the history or be copied with a link.
  setQuery('token', []);
  addEventListener('popstate', () => address.set(new URL(location.href)));
  addEventListener('click', followLink);
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Sheaf`;
  }, [title]);
}
