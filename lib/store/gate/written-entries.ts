import type { Frontmatter } from '../note/frontmatter/read.ts';
import { isProperties } from '../note/frontmatter/yaml-values.ts';
import { findModuleCode } from '../note/markdown/mdx-modules.ts';
import { textOf, textsOf } from '../note/properties.ts';
import { cut } from '../note/ranges.ts';
import { strayLines } from './stray-frontmatter.ts';

/** A key and a value that a note's text holds, whether or not they are read as a property. */
export interface WrittenEntry {
  /** In lower case. */
  key: string;
  /** Its first word. */
  value: string;
  /** Both as they are written. */
  quote: string;
  /** It is surely meant as a property, so a misspelt value counts as it would there. */
  isMeant: boolean;
  /** The key below which it stands. */
  parent?: string;
  /** It stands in the JavaScript of an MDX note. */
  isExported?: boolean;
}

const KEY = `["']?(?<key>[\\w-]+)["']?`;
const SIGN = '[ \\t]*(?<sign>::?|[=：])[ \\t\\u3000]*';
const VALUE = `["']?(?<value>[^\\s"',}#]{0,40})["']?`;
/** As YAML, TOML, JSON or Logseq write one. */
const ENTRY = `(?<quote>${KEY}${SIGN}${VALUE})`;
const BULLET = '(?:[-*] (?=[\\w-]+::))?';
const LINE_END = '[ \\t,]*(?:#.*)?$';
const ANYWHERE = new RegExp(`(?:^|[{,])[ \\t]*${BULLET}${ENTRY}`, 'gm');
const WHOLE_LINE = new RegExp(`^(?<indent>[ \\t]*)${BULLET}${ENTRY}${LINE_END}`);

/** No sentence starts like this. Other tools' words, such as "Public: no", are everyday prose. */
const OWN_WORDS = /^(?:[Pp]rivate|PRIVATE|draft|publish)\b/;
/** The marks that count when they slip below another key. */
const SLIPPING_KEYS = new Set(['private', 'draft']);
/** Other marks, such as `hidden`, are too common in data. */
const EXPORTED_KEYS = new Set(['private', 'draft', 'publish', 'published']);
/** Spares most pages with samples of JavaScript a reading of their blocks. */
const MAY_MARK = /^\s*(?:import|export) |(?:private|draft|publish|published)["']? *[:=]/i;
/** Zola and Hugo keep a page's own keys here. */
const CUSTOM_TABLES = new Set(['extra', 'params']);

function entryOf({ groups = {} }: RegExpMatchArray, isMeant: boolean): WrittenEntry {
  const { key = '', value = '', quote = '' } = groups;
  return { key: key.toLowerCase(), value, quote: quote.trim(), isMeant };
}

function entriesAnywhere(text: string, isMeant: boolean): WrittenEntry[] {
  return [...text.matchAll(ANYWHERE)].map((match) => entryOf(match, isMeant));
}

function wholeLines(lines: string[]): RegExpExecArray[] {
  return lines.map((line) => WHOLE_LINE.exec(line)).filter((match) => match !== null);
}

/** A parser keeps one of two equal keys, and none of a broken block, so the text is asked as well. */
export function writtenEntries(text: string, frontmatter: Frontmatter): WrittenEntry[] {
  const { block, bodyStart, problem } = frontmatter;
  if (problem && !block) return entriesAnywhere(text, true);
  const head = block ? text.slice(block.start, block.end) : '';
  const inHead = problem ? entriesAnywhere(head, true) : [...topLevel(head, frontmatter), ...slipped(frontmatter)];
  const body = text.slice(bodyStart);
  // In any note, so that a move from `.mdx` to `.md` lifts no mark.
  const moduleCode = /^(?:import|export) /m.test(body) && MAY_MARK.test(body) ? findModuleCode(body) : [];
  const inExports = moduleCode.flatMap(({ start, end }) => exported(body.slice(start, end)));
  return [...inHead, ...inExports, ...atTopOfBody(cut(body, moduleCode))];
}

/** MDX has no frontmatter of its own, so a page may say `export const meta = { draft: true }` instead. */
function exported(code: string): WrittenEntry[] {
  return entriesAnywhere(code.replace(/^export +(?:const|let|var) |[;{]/gm, '\n'), false)
    .filter(({ key }) => EXPORTED_KEYS.has(key))
    .map((entry) => ({ ...entry, isExported: true }));
}

/** The entries of a well-formed block that are not nested, and not inside a value. */
function topLevel(head: string, { properties, format }: Frontmatter): WrittenEntry[] {
  // TOML allows no key twice.
  if (format === 'toml') return [];
  const keys = new Set(Object.keys(properties).map((key) => key.toLowerCase()));
  const lines = head.split('\n').filter((line) => !/^\s*(?:#|$)/.test(line));
  const indent = lines[0]?.search(/\S/);
  const entries =
    format === 'json' || lines[0]?.trimStart().startsWith('{')
      ? entriesAnywhere(head, false).filter(({ key }) => keys.has(key))
      : wholeLines(lines.filter((line) => line.search(/\S/) === indent)).map((match) => entryOf(match, false));
  const lastOf = new Map(entries.map((entry) => [entry.key, entry]));
  // The parser knows best what the entry that it kept means.
  const isLost = (entry: WrittenEntry): boolean => !keys.has(entry.key) || lastOf.get(entry.key) !== entry;
  return entries.map((entry) => ({ ...entry, isMeant: entry.value !== '' && isLost(entry) }));
}

/** Marks that a stray indent, or a TOML table above them, may have put into another property. */
function slipped({ properties, format }: Frontmatter): WrittenEntry[] {
  return Object.entries(properties).flatMap(([parent, value]) => {
    const sign = format === 'toml' ? ' =' : ':';
    const nested = isProperties(value) ? Object.entries(value) : [];
    // An indent adds a key to the end of the property above it.
    const suspects = format === 'toml' || CUSTOM_TABLES.has(parent) ? nested : nested.slice(-1);
    const lines = [
      ...suspects.map(([key, item]) => `${key}${sign} ${textOf(item) ?? ''}`),
      ...textsOf(value).flatMap((text) => (text.includes('\n') ? text.split('\n').slice(-1) : [])),
    ];
    return wholeLines(lines)
      .map((match) => ({ ...entryOf(match, false), parent }))
      .filter(({ key }) => SLIPPING_KEYS.has(key));
  });
}

function atTopOfBody(body: string): WrittenEntry[] {
  const { fenced, bare } = strayLines(body);
  const isNoProse = ({ groups = {} }: RegExpExecArray): boolean =>
    groups.sign === '::' || (!groups.indent && OWN_WORDS.test(groups.key ?? ''));
  return [
    ...wholeLines(fenced).map((match) => entryOf(match, Boolean(match.groups?.value))),
    ...entriesAnywhere(fenced.join('\n'), false),
    ...wholeLines(bare)
      .filter(isNoProse)
      .map((match) => entryOf(match, false)),
  ];
}
