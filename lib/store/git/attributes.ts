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
