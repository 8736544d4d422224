import { isDeepStrictEqual } from 'node:util';
import { cut, splice } from '../ranges.ts';
import { smolToml } from './parsers.ts';
import { type Statement, statementsOf, TOML_DATE } from './toml-syntax.ts';
import { readToml } from './toml-values.ts';
import { isProperties } from './yaml-values.ts';

/** A statement with the keys that lead to it from the top. */
interface Placed extends Statement {
  path: string[];
}

const BARE_KEY = /^[\w-]+$/;

const startsWith = (path: string[], prefix: string[]): boolean => prefix.every((key, at) => path[at] === key);
const member = (table: unknown, key: string): unknown =>
  isProperties(table) && Object.hasOwn(table, key) ? table[key] : undefined;

/** Sets a key of a valid TOML block, or removes it if the value is undefined. */
export function setTomlKey(toml: string, key: string, value: unknown): string {
  return setValue(toml, [key], member(readToml(toml).value, key), value);
}

function setValue(toml: string, path: string[], old: unknown, value: unknown): string {
  if (isDeepStrictEqual(old, value)) return toml;
  const own = placedStatements(toml).filter((statement) => startsWith(statement.path, path));
  const range = own.find((statement) => statement.path.length === path.length)?.value;
  if (range && value !== undefined)
    return splice(toml, [{ ...range, text: render(value, toml.slice(range.start, range.end)) }]);
  if (isProperties(old) && isProperties(value) && Object.keys(value).length > 0) {
    const keys = [...new Set([...Object.keys(value), ...Object.keys(old)])];
    return keys.reduce((text, key) => setValue(text, [...path, key], member(old, key), member(value, key)), toml);
  }
  const without = cut(toml, own);
  return value === undefined ? without : withPair(without, path, value);
}

/** Adds a key after the last one of its table. One of the top level so comes above the first header. */
function withPair(toml: string, path: string[], value: unknown): string {
  const statements = placedStatements(toml);
  const [header] = statements
    .filter((statement) => !statement.value && startsWith(path, statement.path))
    .sort((a, b) => b.path.length - a.path.length);
  const below = statements.slice(header ? statements.indexOf(header) + 1 : 0);
  const nextHeader = below.findIndex((statement) => !statement.value);
  const last = (nextHeader === -1 ? below : below.slice(0, nextHeader)).at(-1) ?? header;
  const at = last?.end ?? (statements.length > 0 ? 0 : toml.length);
  const indent = last ? /^[ \t]*/.exec(toml.slice(last.start))?.[0] : '';
  const key = path.slice(header?.path.length).map(renderKey).join('.');
  return splice(toml, [{ start: at, end: at, text: `${indent}${key} = ${render(value)}\n` }]);
}

function placedStatements(toml: string): Placed[] {
  let table: string[] = [];
  return statementsOf(toml).map((statement) => {
    const keys = keysOf(statement.key);
    if (!statement.value) table = keys;
    return { ...statement, path: statement.value ? [...table, ...keys] : keys };
  });
}

/** The parts of a key such as `a."b.c"`. */
function keysOf(written: string): string[] {
  if (BARE_KEY.test(written)) return [written];
  const keys: string[] = [];
  for (let table: unknown = smolToml().parse(`${written} = 0`); isProperties(table); table = Object.values(table)[0])
    keys.push(...Object.keys(table));
  return keys;
}

function renderKey(key: string): string {
  return BARE_KEY.test(key) ? key : renderText(key, '');
}

/** TOML for a value, in the quoting or list style of the one that it replaces. */
function render(value: unknown, like = ''): string {
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return renderList(value, like);
  if (isProperties(value)) {
    const members = Object.entries(value).filter(([, item]) => item !== undefined);
    const pairs = members.map(([key, item]) => `${renderKey(key)} = ${render(item)}`);
    return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
  }
  if (typeof value === 'boolean' || Number.isFinite(value)) return String(value);
  return renderText(String(value), like);
}

function renderList(items: unknown[], like: string): string {
  const firstItem = like.replace(/^\[\s*/, '');
  const rendered = items.map((item) => render(item, firstItem.startsWith("'") ? "'" : ''));
  const indent = /^\[[^\n]*\n([ \t]*)/.exec(like)?.[1];
  const closing = /\n[ \t]*\]$/.exec(like)?.[0];
  if (indent === undefined || !closing || items.length === 0) return `[${rendered.join(', ')}]`;
  return `[${rendered.map((item) => `\n${indent}${item},`).join('')}${closing}`;
}

/** Always on one line, so that no line of it can be taken for a fence. */
function renderText(text: string, like: string): string {
  if (TOML_DATE.test(like) && TOML_DATE.test(text) && new (smolToml().TomlDate)(text).isValid()) return text;
  if (like.startsWith("'") && !/['\p{Cc}]/u.test(text)) return `'${text}'`;
  // TOML's escapes are those of JSON, but it also forbids a bare delete character.
  return JSON.stringify(text).replaceAll('\x7f', '\\u007f');
}
