import { homedir } from 'node:os';
import { sep } from 'node:path';

export function isWebAddress(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** How a note names a file: with `/`, and from `~` where it can, so that it holds on the user's other machines. */
export function sourceOf(location: string): string {
  if (isWebAddress(location)) return location;
  const home = homedir() + sep;
  return (location.startsWith(home) ? `~/${location.slice(home.length)}` : location).replaceAll(sep, '/');
}

/** Whether `source` is `root`, a file below it, or a record in it. */
export function isAtOrBelow(root: string, source: string): boolean {
  return source === root || (source.startsWith(root) && /[/\\#]/.test(source.slice(root.length - 1, root.length + 1)));
}
