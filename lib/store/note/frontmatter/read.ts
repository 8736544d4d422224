import matter from 'gray-matter';
import { lineAt } from '../../../base/strings.ts';
import { MAX_FRONTMATTER_LENGTH } from '../limits.ts';
import type { Range } from '../ranges.ts';
import { type Fenced, findFenced } from './fences.ts';
import { readJson } from './json-values.ts';
import { readSimpleYaml } from './simple-yaml.ts';
import { readToml } from './toml-values.ts';
import { isProperties, type Properties, type Reading, readYaml, salvageYaml } from './yaml-values.ts';

export interface Frontmatter {
  properties: Properties;
  /** The text between the fences, or a bare JSON object with its braces. */
  block?: Range;
  /** The block's language, unless it is YAML. */
  format?: Fenced['format'];
  bodyStart: number;
  /** Why the properties may be incomplete. Their keys cannot be edited until it is mended. */
  problem?: string;
}

const TOO_LARGE = 'its frontmatter is larger than 256 KB';
// gray-matter never sees the fence as it is written, since it would run `---js` as code.
const OPENING_FENCE = /^(?:[ \t]*\n)*---[ \t]*(?:ya?ml[ \t]*)?\n/;
const CLOSING_FENCE = /^(?:---|\.\.\.)[ \t]*(?:\n|$(?![\s\S]))/m;
const LOOKS_LIKE_KEY = /^[\w-]+:/m;
// Any options turn gray-matter's cache off. Its engines are replaced, since it only splits.
// The line end in the closer keeps it from stopping at a line that merely starts with `---`.
const SPLIT_ONLY = {
  delimiters: ['---', '---\n'] as [string, string],
  engines: { yaml: (): object => ({}), javascript: (): object => ({}) },
};

export function readFrontmatter(text: string): Frontmatter {
  const none: Frontmatter = { properties: {}, bodyStart: 0 };
  const opening = OPENING_FENCE.exec(text)?.[0];
  if (!opening) return readTomlOrJson(text) ?? none;
  const rest = text.slice(opening.length);
  const closing = CLOSING_FENCE.exec(rest);
  if (!closing) {
    return /^[\w-]+: /.test(rest) ? { ...none, problem: 'its frontmatter has no closing ---' } : none;
  }
  const block = { start: opening.length, end: opening.length + closing.index };
  const bodyStart = block.end + closing[0].length;
  if (Buffer.byteLength(rest.slice(0, closing.index)) > MAX_FRONTMATTER_LENGTH) {
    return { properties: {}, block, bodyStart, problem: TOO_LARGE };
  }
  const yaml = `${matter(`---\n${rest.slice(0, closing.index)}---\n`, SPLIT_ONLY).matter.slice(1)}\n`;
  const simple = readSimpleYaml(yaml);
  if (simple) return { properties: simple, block, bodyStart };
  const { value, error, line } = readYaml(quoteHashTags(yaml));
  if (!error && (value === null || isProperties(value))) return { properties: value ?? {}, block, bodyStart };
  // Prose between two rules is part of the body.
  if (!error && !LOOKS_LIKE_KEY.test(yaml)) return { ...none, block };
  const where = line ? ` on line ${line + opening.split('\n').length - 1}` : '';
  const problem = `its frontmatter is not valid YAML${where} (${error ?? 'not a list of keys and values'})`;
  return {
    properties: salvageYaml(quoteHashTags(yaml)),
    block,
    bodyStart: LOOKS_LIKE_KEY.test(yaml) ? bodyStart : 0,
    problem,
  };
}

function readTomlOrJson(text: string): Frontmatter | undefined {
  const fenced = findFenced(text);
  if (!fenced) return undefined;
  const { format, block, bodyStart, missing } = fenced;
  const found = { properties: {}, format, block, bodyStart };
  const written = text.slice(block.start, block.end);
  const read = (source: string): Reading => (format === 'toml' ? readToml(source) : readJson(source));
  const isTooLarge = Buffer.byteLength(written) > MAX_FRONTMATTER_LENGTH;
  if (isTooLarge) return { ...found, problem: missing ? `its frontmatter has no closing ${missing}` : TOO_LARGE };
  // Where an unclosed block ends is unknown, so only its first paragraph is trusted to hold keys.
  const { value, error, line } = read(missing ? (written.split('\n\n', 1)[0] ?? '') : written);
  const properties = isProperties(value) ? value : {};
  if (missing) return { ...found, properties, problem: `its frontmatter has no closing ${missing}` };
  if (!error) return { ...found, properties };
  const where = line ? ` on line ${lineAt(text, block.start) + line - 1}` : '';
  return { ...found, properties, problem: `its frontmatter is not valid ${format.toUpperCase()}${where} (${error})` };
}

/** Whether keys can be set in the note as it is. */
export function isEditable({ problem, block, bodyStart, format }: Frontmatter): boolean {
  return !problem && (!block || bodyStart > 0 || format !== undefined);
}

/** To YAML, `tags: #a #b` is an empty value and a comment. */
function rewriteHashTags(yaml: string, rewrite: (written: string) => string): string {
  if (!yaml.includes('#')) return yaml;
  return yaml.replace(/^tags?:.*(?:\n[ \t]*-.*)*/gim, (entry) =>
    entry.replace(
      /^(tags?: +|[ \t]*- +)(#[^\s#"][^"\]\n]*|\[(?=[^\]\n]*#)[^"'[\]\n]*\])$/gim,
      (_, lead: string, written: string) => lead + rewrite(written),
    ),
  );
}

function quoteHashTags(yaml: string): string {
  return rewriteHashTags(yaml, (written) => JSON.stringify(written.replace(/^\[|\]$/g, '')));
}

/** The YAML with such tags as plain values of the same length, so that offsets into it hold. */
export function maskHashTags(yaml: string): string {
  return rewriteHashTags(yaml, (written) => written.replaceAll('#', '_'));
}
