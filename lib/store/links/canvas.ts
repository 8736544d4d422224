import { isUtf8 } from 'node:buffer';
import type { Node, ParseError } from 'jsonc-parser';
import { SheafError } from '../../base/errors.ts';
import { jsonc } from '../note/frontmatter/parsers.ts';
import { type Splice, splice } from '../note/ranges.ts';
import { type Retarget, targetSplices } from './rewrite-targets.ts';

export interface CanvasTargets {
  /** The new path for a file card, from the vault's root, or nothing if it stays. */
  file(path: string): string | undefined;
  /** For the links in text cards. */
  link: Retarget;
}

/** How JSON writes one UTF-16 unit of a string. */
const WRITTEN_UNIT = /\\u[\da-f]{4}|\\.|./gis;

export function isCanvasPath(path: string): boolean {
  return /\.canvas$/i.test(path);
}

/** A JSON Canvas whose cards point at their new targets. Every other byte stays. */
export function retargetCanvas(bytes: Buffer, targets: CanvasTargets): Buffer {
  const { findNodeAtLocation, parseTree } = jsonc();
  const json = bytes.toString();
  const errors: ParseError[] = [];
  const root = parseTree(json.replace(/^\ufeff/, ' '), errors, { allowEmptyContent: true, allowTrailingComma: true });
  if (errors.length > 0 || !isUtf8(bytes))
    throw new SheafError('invalid', 'It is not valid JSON in UTF-8.', 'Mend it, and look at its cards yourself.');
  const cards = (root && findNodeAtLocation(root, ['nodes'])?.children) ?? [];
  const splices = cards.flatMap((card) => {
    const edited = (key: string, edit: (value: string) => Splice[]): Splice[] => {
      const node = findNodeAtLocation(card, [key]);
      return node?.type === 'string' ? withinString(json, node, edit(node.value)) : [];
    };
    return [
      ...edited('text', (text) => targetSplices(text, targets.link)),
      ...edited('file', (file) => {
        const text = targets.file(file);
        return text === undefined ? [] : [{ start: 0, end: file.length, text }];
      }),
    ];
  });
  return splices.length > 0 ? Buffer.from(splice(json, splices)) : bytes;
}

/** Turns splices of a string's value into splices of the JSON that holds it. */
function withinString(json: string, { offset, length }: Node, splices: Splice[]): Splice[] {
  if (splices.length === 0) return [];
  const first = offset + 1;
  const closingQuote = offset + length - 1;
  const places = [...json.slice(first, closingQuote).matchAll(WRITTEN_UNIT)].map(({ index }) => first + index);
  return splices.map(({ start, end, text }) => ({
    start: places[start] ?? closingQuote,
    end: places[end] ?? closingQuote,
    text: JSON.stringify(text).slice(1, -1),
  }));
}
