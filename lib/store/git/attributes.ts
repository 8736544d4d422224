import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { readIfPresent } from '../system/files.ts';
import { conversionsOf } from './conversion.ts';

export const ATTRIBUTES_FILE = '.gitattributes';

/** A file that has got a new name, or a copy under one. */
export interface Renamed {
  from: string;
  to: string;
}

/** A line of `.gitattributes` that matches just this path. */
export function attributeLine(path: string, attributes: string): string {
  const literal = `/${path}`.replace(/[\\*?[]/g, '\\$&');
  return `"${literal.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}" ${attributes}\n`;
}

export function filterIn(conversion: string | undefined): string | undefined {
  return /filter=(\S+)/.exec(conversion ?? '')?.[1];
}

/** The name of the filter for each of these paths that has one. */
export async function filtersOf(folder: string, paths: string[]): Promise<Map<string, string>> {
  const filters = new Map<string, string>();
  for (const [path, conversion] of await conversionsOf(folder, paths)) {
    const filter = filterIn(conversion);
    if (filter) filters.set(path, filter);
  }
  return filters;
}

/** For each new name that the patterns for git-crypt or LFS do not cover, the attributes that its old name has. */
export async function lostConversions(
  folder: string,
  renamed: Renamed[],
): Promise<[path: string, attributes: string][]> {
  const paths = renamed.flatMap(({ from, to }) => [from, to]);
  const conversions = await conversionsOf(folder, paths);
  return renamed.flatMap(({ from, to }): [string, string][] => {
    const had = conversions.get(from);
    return had && had !== conversions.get(to) ? [[to, had]] : [];
  });
}

export function appendAttributes(folder: string, lines: string[]): void {
  const file = join(folder, ATTRIBUTES_FILE);
  const lacksLineEnd = /[^\n]$/.test(readIfPresent(file)?.toString() ?? '');
  appendFileSync(file, (lacksLineEnd ? '\n' : '') + lines.join(''));
}
