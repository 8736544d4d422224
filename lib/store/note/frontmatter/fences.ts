import { lineEnd, type Range } from '../ranges.ts';
import { outlineJson } from './json-values.ts';

/** Where a note has TOML or JSON frontmatter. */
export interface Fenced {
  format: 'toml' | 'json';
  block: Range;
  /** Zero where the block may as well be text, which then stays in the body. */
  bodyStart: number;
  /** The closing mark that never comes. The block then runs to the end of the note. */
  missing?: string;
}

const OPENING = /^(?:[ \t]*\n)*(?:(\+\+\+|;;;)|---[ \t]*(toml|json))[ \t]*\n/;
const JSON_KEY = /^\s*(\{\s*)?"[^"\n]*"\s*:/;
const COMMENT_LINES = /^[ \t]*(?:#|\/\/).*/gm;
/** How the first line of a block starts. */
const FIRST_LINE = {
  toml: /^(?:(?:[\w.-]+|"[^"\n]*"|'[^'\n]*')[\w."'-]*[ \t]*=|\[[^\n]*\][ \t]*(?:#|\n|$))/,
  json: /^(?:\{|"[^"\n]*"\s*:)/,
};
/** A key in any language, also in the wrong one for its fence. */
const ANY_KEY = /^[ \t]*["']?[\w.-]+["']?[ \t]*[=:]/m;
/** Keys that tell a page's properties from a sample of JSON. */
const PAGE_KEYS = new Set(
  'title date draft tags categories aliases slug permalink layout weight private publish review'.split(' '),
);

/** Finds the forms that Hugo, Zola, Hexo and Eleventy read. */
export function findFenced(text: string): Fenced | undefined {
  const [opening, marks, language] = OPENING.exec(text) ?? [];
  if (opening) {
    const format = marks === '+++' || language === 'toml' ? 'toml' : 'json';
    return betweenFences(text, opening.length, format, marks ?? '---');
  }
  const [key, brace] = JSON_KEY.exec(text) ?? [];
  if (!key) return undefined;
  return brace ? bareObject(text) : aboveSemicolons(text);
}

/** The first line after `from` that holds just the mark. */
function closingLine(text: string, from: number, mark: string): Range | undefined {
  for (let at = text.indexOf(`\n${mark}`, from - 1); at !== -1; at = text.indexOf(`\n${mark}`, at + 1)) {
    const end = lineEnd(text, at + 1);
    if (text.slice(at + 1, end).trimEnd() === mark) return { start: at + 1, end: Math.min(end + 1, text.length) };
  }
  return undefined;
}

function betweenFences(text: string, start: number, format: Fenced['format'], mark: string): Fenced | undefined {
  const closing = closingLine(text, start, mark);
  const block = { start, end: closing?.start ?? text.length };
  const content = text.slice(start, block.end).replace(COMMENT_LINES, '').trim();
  const startsWell = FIRST_LINE[format].test(content);
  if (!closing) return startsWell ? { format, block, bodyStart: 0, missing: mark } : undefined;
  if (startsWell || content === '' || mark === '---') return { format, block, bodyStart: closing.end };
  // Prose between two rows of marks is part of the body.
  return ANY_KEY.test(content) ? { format, block, bodyStart: 0 } : undefined;
}

/** Hexo leaves out the braces and the opening fence. */
function aboveSemicolons(text: string): Fenced | undefined {
  const closing = closingLine(text, 0, ';;;');
  return closing && { format: 'json', block: { start: 0, end: closing.start }, bodyStart: closing.end };
}

/** Hugo's JSON has no fences, so a note that starts with a sample of JSON looks much the same. */
function bareObject(text: string): Fenced | undefined {
  const start = text.indexOf('{');
  const { keys, end: matched } = outlineJson(text);
  if (!keys.some((key) => PAGE_KEYS.has(key.toLowerCase()))) return undefined;
  // A quote or a bracket that is left open hides the brace that closes the object.
  const brace = matched ? undefined : closingLine(text, start, '}');
  const end = matched ?? (brace && brace.start + 1);
  if (!end) return { format: 'json', block: { start, end: text.length }, bodyStart: 0, missing: '}' };
  const next = lineEnd(text, end) + 1;
  // An object in mid-sentence, or the first of several, is no frontmatter.
  if (text.slice(end, next).trim() || text.startsWith('{"', next)) return undefined;
  return { format: 'json', block: { start, end }, bodyStart: text.slice(next).trim() ? next : 0 };
}
