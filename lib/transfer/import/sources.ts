import { homedir } from 'node:os';
import { posix, relative, sep } from 'node:path';

export function isWebAddress(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** How a note names a file: with `/`, and from `~` where it can, so that it holds on the user's other machines. */
export function sourceOf(location: string): string {
  if (isWebAddress(location)) return location;
  const home = homedir() + sep;
  return (location.startsWith(home) ? `~/${location.slice(home.length)}` : location).replaceAll(sep, '/');
}

/** Sources in the vault's repository are written relative to the vault, so that every checkout knows them. */
export class SourceNames {
  private readonly top: string;
  private readonly vault: string;

  constructor(vault: string, top: string = vault) {
    this.top = sourceOf(top);
    this.vault = posix.join('/', relative(top, vault).replaceAll(sep, '/'));
  }

  written(source: string): string {
    if (!source.startsWith(`${this.top}/`)) return source;
    const [file, key] = splitKey(source.slice(this.top.length));
    const path = posix.relative(this.vault, file);
    return (path.startsWith('../') ? path : `./${path}`) + key;
  }

  /** The source as a reader on this machine names it. */
  local(written: string): string {
    if (!/^\.\.?\//.test(written)) return written;
    const [file, key] = splitKey(written);
    return this.top + posix.join(this.vault, file) + key;
  }
}

function splitKey(source: string): [file: string, key: string] {
  const at = source.indexOf('#');
  return at === -1 ? [source, ''] : [source.slice(0, at), source.slice(at)];
}
