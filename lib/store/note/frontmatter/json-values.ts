import type { Node, ParseError } from 'jsonc-parser';
import { lineAt } from '../../../base/strings.ts';
import { MAX_FRONTMATTER_DEPTH } from '../limits.ts';
import { jsonc } from './parsers.ts';
import { type Reading, TEXT_KEY, TOO_DEEP } from './yaml-values.ts';

interface JsonOutline {
  /** Those of the outermost object. */
  keys: string[];
  depth: number;
  /** Just after its closing brace. */
  end?: number;
}

/** The shape of the object that the text starts with. It does not recurse, so any text is safe. */
export function outlineJson(text: string): JsonOutline {
  const scanner = jsonc().createScanner(text, true);
  const outline: JsonOutline = { keys: [], depth: 0 };
  const closers: string[] = [];
  let previous = '';
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const mark = text[scanner.getTokenOffset()];
    if (mark === '{' || mark === '[') outline.depth = Math.max(outline.depth, closers.push(mark === '{' ? '}' : ']'));
    else if (mark === ':' && closers.length === 1) outline.keys.push(previous);
    else if (mark === closers.at(-1)) closers.pop();
    if (closers.length === 0) return { ...outline, end: scanner.getPosition() };
    previous = scanner.getTokenValue();
  }
  return outline;
}

/** Hexo writes an object's members without its braces. */
export function hasBraces(block: string): boolean {
  const scanner = jsonc().createScanner(block, true);
  scanner.scan();
  return block[scanner.getTokenOffset()] === '{';
}

/** Reads a JSON block. With an error comes what could be read in spite of it. */
export function readJson(block: string): Reading {
  const text = hasBraces(block) ? block : `{${block}}`;
  if (outlineJson(text).depth > MAX_FRONTMATTER_DEPTH) return { error: TOO_DEEP };
  const errors: ParseError[] = [];
  const root = jsonc().parseTree(text, errors, { allowTrailingComma: true });
  const value = root && plainValue(root, text, false);
  const [error] = errors;
  if (!error) return { value };
  // The parser names its errors like `CommaExpected`.
  const words = jsonc()
    .printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return { value, error: words, line: lineAt(text, error.offset) };
}

/** As in YAML, a name and a number too long to be exact are the text that was written. */
function plainValue(node: Node, text: string, isName: boolean): unknown {
  const { type, value, offset, length, children = [] } = node;
  if (type === 'array') return children.map((item) => plainValue(item, text, isName));
  if (type === 'object')
    return Object.fromEntries(
      children.flatMap(({ children: [key, item] = [] }) =>
        key && item ? [[key.value, plainValue(item, text, TEXT_KEY.test(key.value))]] : [],
      ),
    );
  if (type === 'string' || type === 'null') return value;
  return isName || Math.abs(value) > Number.MAX_SAFE_INTEGER ? text.slice(offset, offset + length) : value;
}
