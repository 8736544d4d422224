import type { Range } from '../ranges.ts';
import { type Code, codeSpans } from './code-spans.ts';
import { type Leaf, LeafReader, MAX_MARKUP_LENGTH, paragraphText } from './leaf-blocks.ts';
import { definitionsEnd } from './link-syntax.ts';
import { cellsOf } from './table-syntax.ts';

/**
 * Says what is code, as remark with GFM sees it, and in doubt that it is not. Whether text is hidden hangs on this, so
 * it is exact where the scanner guesses. It reads only as much as the questions need.
 */
export class CodeFinder {
  private readonly text: string;
  private readonly reader: LeafReader;
  private readonly codeByLeaf = new Map<Leaf, Code[]>();
  private hasDefinitions: boolean | undefined;

  /** The markdown begins at `start`. */
  constructor(text: string, start = 0) {
    // Other line ends become `\n`, and every offset stays.
    this.text = text.includes('\r') ? text.replaceAll('\r\n', ' \n').replaceAll('\r', '\n') : text;
    this.reader = new LeafReader(this.text, text[start] === '\ufeff' ? start + 1 : start);
  }

  /** The code block or span that holds `offset`. It is the same object for each offset in it. */
  at(offset: number): Code | undefined {
    this.reader.readPast(offset);
    const leaf = rangeAt(this.reader.leaves, offset);
    if (!leaf) return undefined;
    const code = this.codeByLeaf.get(leaf) ?? this.codeIn(leaf);
    this.codeByLeaf.set(leaf, code);
    return rangeAt(code, offset);
  }

  private codeIn(leaf: Leaf): Code[] {
    const { kind, start, end } = leaf;
    if (kind === 'fenced') return [{ kind, start, end, isBalanced: leaf.isClosed }];
    if (kind === 'indented') return [{ kind, start, end, isBalanced: false }];
    if (kind === 'html' || end - start > MAX_MARKUP_LENGTH) return [];
    if (kind === 'paragraph') {
      const text = paragraphText(this.text, leaf);
      return this.spansIn(text, start, definitionsEnd(text));
    }
    const line = this.text.slice(start, end);
    if (kind !== 'row') return this.spansIn(line, start);
    return cellsOf(line).flatMap((cell) => this.spansIn(line.slice(cell.start, cell.end), start + cell.start));
  }

  private spansIn(part: string, offset: number, from = 0): Code[] {
    const spans = codeSpans(part, from, () => (this.hasDefinitions ??= this.text.includes(']:')));
    return spans.map((span) => ({ ...span, start: offset + span.start, end: offset + span.end }));
  }
}

/** The one of these sorted ranges that holds `offset`. */
function rangeAt<T extends Range>(ranges: T[], offset: number): T | undefined {
  let low = 0;
  let high = ranges.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ranges[middle]?.start ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  const range = ranges[low - 1];
  return range && offset < range.end ? range : undefined;
}
