import { isDeepStrictEqual } from 'node:util';
import { Document, isCollection, isMap, isScalar, isSeq, type Pair, type ParsedNode, type Scalar } from 'yaml';
import { SheafError } from '../../../base/errors.ts';
import { lineEnd, lineStart, type Splice, splice } from '../ranges.ts';
import { setJsonKey } from './json-edit.ts';
import { isEditable, maskHashTags, readFrontmatter } from './read.ts';
import { setTomlKey } from './toml-edit.ts';
import { type Properties, parseYaml } from './yaml-values.ts';

type ParsedPair = Pair<ParsedNode, ParsedNode | null>;

const KEY_SETTERS = { yaml: setYamlKey, toml: setTomlKey, json: setJsonKey };

/** A new note's text. Keys without information are left out. */
export function composeNote(properties: Properties, body: string): string {
  const informative = Object.entries(properties).filter(
    ([, value]) => value !== undefined && value !== null && value !== '' && !(Array.isArray(value) && !value.length),
  );
  const yaml = informative.length > 0 ? render(Object.fromEntries(informative)) : '';
  return `---\n${yaml}---\n${body}`;
}

/** Sets keys of a note's frontmatter, and removes those given as undefined. Every other byte stays. */
export function setProperties(text: string, changes: Properties, path: string): string {
  if (Object.keys(changes).length === 0) return text;
  const before = readFrontmatter(text);
  const { properties, block, format, problem } = before;
  const refuse = (cause: string, cure = 'Mend the top of the file by hand.'): SheafError =>
    new SheafError('invalid', `Cannot change the properties of ${path}: ${cause}.`, cure);
  if (!isEditable(before)) throw refuse(problem ?? 'the block at its top is not a list of keys and values');
  if (!block) return Object.values(changes).some((value) => value !== undefined) ? composeNote(changes, text) : text;

  const setKey = KEY_SETTERS[format ?? 'yaml'];
  let written = text.slice(block.start, block.end);
  const untouched = new Map(Object.entries(properties));
  for (const [name, value] of Object.entries(changes)) {
    const key = writtenKey(properties, name);
    untouched.delete(key);
    if (isDeepStrictEqual(properties[key], value)) continue;
    if (format === 'toml' && holdsNull(value))
      throw refuse(`TOML has no null, and "${key}" would hold one`, 'Leave the null out, or remove the key.');
    written = setKey(written, key, value);
  }
  const edited = splice(text, [{ ...block, text: written }]);
  const after = readFrontmatter(edited);
  if (after.format !== format) {
    // JSON without an opening fence is known by its keys. With the last one, the block itself goes.
    const body = text.slice(before.bodyStart || block.end);
    if (/^[\s{}]*$/.test(written) && !readFrontmatter(body).block) return body;
    throw refuse('what is left of its JSON would be read as text', 'Give the note a title first.');
  }
  const intact = [...untouched].every(([key, value]) => isDeepStrictEqual(after.properties[key], value));
  if (format && after.problem) throw refuse(`afterwards ${after.problem}`, 'Give a shorter or plainer value.');
  if (after.problem || !intact) throw refuse('other keys depend on the ones to change');
  return edited;
}

function holdsNull(value: unknown): boolean {
  return value === null || (typeof value === 'object' && Object.values(value).some(holdsNull));
}

/** The key as the file spells it, since `Tags` and `tags` are one property. */
function writtenKey(properties: Properties, name: string): string {
  if (Object.hasOwn(properties, name)) return name;
  return Object.keys(properties).find((key) => key.toLowerCase() === name.toLowerCase()) ?? name;
}

function setYamlKey(yaml: string, key: string, value: unknown): string {
  const root = parseYaml(maskHashTags(yaml)).contents;
  const pairs = isMap(root) ? root.items : [];
  const named = pairs.filter((pair) => isScalar(pair.key) && String(pair.key.value) === key);
  if (isMap(root) && root.flow) return splice(yaml, spliceFlowMap(root.range[0], pairs, named.at(-1), key, value));
  if (value === undefined)
    return splice(
      yaml,
      named.map((pair) => removal(yaml, pair)),
    );
  const indent = pairs[0] ? yaml.slice(lineStart(yaml, pairs[0].key.range[0]), pairs[0].key.range[0]) : '';
  const pair = named.at(-1);
  if (pair) return splice(yaml, [replacement(yaml, pair, value, indent)]);
  return yaml + render({ [key]: value }).replace(/^(?=.)/gm, indent);
}

/** Frontmatter that is written like JSON. */
function spliceFlowMap(
  open: number,
  pairs: ParsedPair[],
  pair: ParsedPair | undefined,
  key: string,
  value: unknown,
): Splice[] {
  const entry = `${JSON.stringify(key)}: ${JSON.stringify(value)}`;
  if (!pair)
    return value === undefined ? [] : [{ start: open + 1, end: open + 1, text: pairs.length ? `${entry}, ` : entry }];
  const start = pair.key.range[0];
  const end = (pair.value ?? pair.key).range[1];
  if (value !== undefined) return [{ start, end, text: entry }];
  return [{ start, end: pairs[pairs.indexOf(pair) + 1]?.key.range[0] ?? end, text: '' }];
}

/** Where the pair's text ends, before any comment or line end. */
function pairEnd(yaml: string, { key, value }: ParsedPair): number {
  const last = isSeq(value) && !value.flow ? (value.items.at(-1) ?? value) : value;
  const lastPair = isMap(last) && !last.flow ? last.items.at(-1) : undefined;
  if (lastPair) return pairEnd(yaml, lastPair as ParsedPair);
  const end = Math.max(last?.range[1] ?? 0, yaml.indexOf(':', key.range[1]) + 1);
  return yaml.slice(0, end).trimEnd().length;
}

function removal(yaml: string, pair: ParsedPair): Splice {
  return { start: lineStart(yaml, pair.key.range[0]), end: lineEnd(yaml, pairEnd(yaml, pair)) + 1, text: '' };
}

function replacement(yaml: string, pair: ParsedPair, value: unknown, indent: string): Splice {
  const start = yaml.indexOf(':', pair.key.range[1]) + 1;
  const end = pairEnd(yaml, pair);
  const old = yaml.slice(start, end);
  const rendered = render({ key: value }, pair.value).slice('key:'.length, -1);
  const itemIndent = /\n([ ]*)- /.exec(old)?.[1];
  const text =
    itemIndent !== undefined && rendered.startsWith('\n  - ')
      ? rendered.replaceAll('\n  ', `\n${itemIndent}`)
      : rendered.replace(/\n(?=.)/g, `\n${indent}`).replace(/^ /, /^ +(?=[^\s#])/.exec(old)?.[0] ?? ' ');
  return { start, end, text };
}

/** YAML for the properties, in the quoting or list style of the value that is being replaced. */
function render(properties: Properties, like?: ParsedNode | null): string {
  const document = new Document(properties, { aliasDuplicateObjects: false, compat: 'core' });
  const node: unknown = like ? document.get('key', true) : undefined;
  if (isCollection(node) && isCollection(like)) node.flow = like.flow;
  if (isScalar(node) && typeof node.value === 'string' && isScalar(like) && like.type?.startsWith('QUOTE')) {
    node.type = like.type as Scalar.Type;
  }
  // Text with line breaks is written like JSON, so that no line of it can be taken for a fence.
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, blockQuote: false, doubleQuotedAsJSON: true });
}
