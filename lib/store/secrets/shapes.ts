import type { Credential } from './credential.ts';
import { matchAt } from './patterns.ts';
import { SHAPES, type Shape } from './shape-table.ts';

const PREFIXES = SHAPES.flatMap(([, prefixes]) => prefixes);
/** Until a process has read this much, looking for each prefix in turn is cheaper than compiling one pattern for all. */
const WORTH_COMPILING = 30_000;

let charactersRead = 0;
let anyPrefix: RegExp | undefined;
const compiled = new Map<Shape, RegExp>();

function prefixesIn(text: string): string[] {
  charactersRead += text.length;
  if (charactersRead < WORTH_COMPILING) return PREFIXES.filter((prefix) => text.includes(prefix));
  anyPrefix ??= new RegExp(PREFIXES.join('|').replaceAll('.', '\\.'), 'g');
  const seen = text.match(anyPrefix);
  return seen ? [...new Set(seen)] : [];
}

/** A shape is compiled when its prefix is first seen, which for most is never. */
function restOf(shape: Shape): RegExp {
  const pattern = compiled.get(shape) ?? new RegExp(shape[2], 'y');
  compiled.set(shape, pattern);
  return pattern;
}

/** Tokens and keys that are known by their own form, wherever they stand. */
export function findShapes(text: string): Credential[] {
  const found: Credential[] = [];
  for (const prefix of prefixesIn(text)) {
    const shape = SHAPES.find(([, prefixes]) => prefixes.includes(prefix));
    let end = 0;
    for (let at = text.indexOf(prefix); shape && at !== -1; at = text.indexOf(prefix, Math.max(end, at + 1))) {
      const rest = isInsideWord(text, at) ? null : matchAt(restOf(shape), text, at + prefix.length);
      if (!rest) continue;
      end = rest.index + rest[0].length;
      found.push({ kind: shape[0], start: rest[1] ? end - rest[1].length : at, end });
    }
  }
  return found;
}

/** The letter of an escaped line end or tab, as in a JSON log, does not begin a word. */
function isInsideWord(text: string, offset: number): boolean {
  return /(?<!\\(?=[nrt]))[A-Za-z0-9][A-Za-z]$/.test(text.slice(Math.max(0, offset - 2), offset + 1));
}
