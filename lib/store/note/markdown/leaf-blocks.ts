import { blank, lineEnd, type Range } from '../ranges.ts';
import { CODE_INDENT, type Container, LineCursor, THEMATIC_BREAK } from './containers.ts';
import { type HtmlBlock, htmlBlockOf, LONE_TAG } from './html-syntax.ts';
import { definitionsEnd, matchEnd } from './link-syntax.ts';
import { startsTable } from './table-syntax.ts';

interface Paragraph extends Range {
  kind: 'paragraph';
  /** The marks of containers between its lines, counted from its start. */
  prefixes: Range[];
  /** Where its last line starts, if that could be the head of a table. */
  headStart: number | undefined;
}

interface Fence extends Range {
  kind: 'fenced';
  marks: string;
  isClosed: boolean;
}

/** A block that holds text or code, and no other block. */
export type Leaf =
  | Paragraph
  | Fence
  | (Range & { kind: 'html'; html: HtmlBlock })
  | (Range & { kind: 'indented' | 'heading' | 'row' | 'break' });

const OPENING_FENCE = /`{3,}(?=[^`\n]*(?:\n|$))|~{3,}/y;
const CLOSING_FENCE = /(?:`+|~+)[ \t]*(?=\n|$)/y;
const HEADING = /#{1,6}(?=[ \t\n]|$)/y;
const UNDERLINE = /(?:=+|-+)[ \t]*(?=\n|$)/y;
/** Every line is compared with every open container, so this keeps the time linear. */
const MAX_DEPTH = 64;
/** A longer line or paragraph could overflow the stack of a regular expression. */
export const MAX_MARKUP_LENGTH = 200_000;
/** How a line starts that is safe at any length, such as an image in base64. */
const LONG_PLAIN_LINE = /^(?:[!\p{L}]|\[[^^])/u;

/** A paragraph without the marks of its containers, in the same offsets. */
export function paragraphText(text: string, { start, end, prefixes }: Paragraph): string {
  return blank(text.slice(start, end), prefixes);
}

/** Divides markdown into blocks line by line, as remark with GFM does, and no further than it is asked to. */
export class LeafReader {
  readonly leaves: Leaf[] = [];
  private readonly text: string;
  private readonly cursor: LineCursor;
  private readonly containers: Container[] = [];
  /** The leaf that the next line may go on with. */
  private open: Leaf | undefined;
  private nextLine: number;

  constructor(text: string, start: number) {
    this.text = text;
    this.cursor = new LineCursor(text);
    this.nextLine = start;
  }

  /** Reads on until the leaf at `offset` is complete. */
  readPast(offset: number): void {
    while (this.nextLine <= this.text.length && (this.open?.start ?? this.nextLine) <= offset) {
      const start = this.nextLine;
      const end = lineEnd(this.text, start);
      this.nextLine = end + 1;
      this.readLine(start, end);
    }
  }

  private readLine(start: number, end: number): void {
    const { cursor, containers } = this;
    cursor.startLine(start);
    let kept = 0;
    for (const container of containers) {
      if (!cursor.continues(container, kept > 0 ? containers[kept - 1] : undefined)) break;
      kept++;
    }
    const isInside = kept === containers.length;
    if (isInside && this.continueVerbatim(end)) return;
    if (end - start > MAX_MARKUP_LENGTH && !LONG_PLAIN_LINE.test(this.text.slice(cursor.at, cursor.at + 2))) {
      this.giveUp();
      return;
    }

    // remark holds a list after indented code to the same rules as one after a paragraph.
    const interrupts = isInside && (this.open?.kind === 'paragraph' || this.open?.kind === 'indented');
    for (let container = cursor.open(interrupts); container; container = cursor.open(interrupts)) {
      if (kept === MAX_DEPTH) {
        this.giveUp();
        return;
      }
      containers.length = kept;
      kept = containers.push(container);
      this.open = undefined;
    }
    const isLazy = kept < containers.length;
    if (this.open?.kind === 'paragraph' && this.continueParagraph(this.open, start, end, isLazy)) return;
    if (isLazy) {
      containers.length = kept;
      this.open = undefined;
    }
    this.readLeaf(end);
    // remark ends indented code with its first line when that line closes a container.
    if (isLazy && this.open?.kind === 'indented') this.open = undefined;
  }

  /** The rest of the text gets no leaves, so none of it counts as code. */
  private giveUp(): void {
    this.nextLine = Number.POSITIVE_INFINITY;
  }

  /** Takes the line into an open fence or HTML block, in which nothing else can start. */
  private continueVerbatim(end: number): boolean {
    const { open, cursor, text } = this;
    if (open?.kind === 'fenced') {
      open.isClosed =
        cursor.indent < CODE_INDENT &&
        text.startsWith(open.marks, cursor.at) &&
        matchEnd(CLOSING_FENCE, text, cursor.at) !== undefined;
      open.end = end;
      if (open.isClosed) this.open = undefined;
      else if (this.containers.length === 0) this.skipToMarks(open);
    } else if (open?.kind === 'html') {
      open.end = end;
      if (open.html.closer?.test(text.slice(cursor.at, end)) ?? cursor.isBlank) this.open = undefined;
    } else return false;
    return true;
  }

  /** Outside containers, only a line with the fence's marks can end it. */
  private skipToMarks(fence: Fence): void {
    const found = this.text.indexOf(fence.marks, fence.end);
    fence.end = found === -1 ? this.text.length : this.text.lastIndexOf('\n', found);
    this.nextLine = fence.end + 1;
  }

  /** Whether the line belongs to the paragraph. A lazy line is one that lacks the marks of its containers. */
  private continueParagraph(paragraph: Paragraph, start: number, end: number, isLazy: boolean): boolean {
    const { at, indent, isBlank } = this.cursor;
    if (isBlank) return false;
    if (indent < CODE_INDENT) {
      if (!isLazy && (this.readUnderline(paragraph, end) || this.readTableHead(paragraph, end))) return true;
      const leaf = this.markedLeaf(end);
      const isLoneTag = leaf?.kind === 'html' && leaf.html === LONE_TAG;
      if (isLoneTag && isLazy) {
        // remark lets a lazy tag interrupt after all, and keeps it in the containers.
        this.add(leaf);
        return true;
      }
      if (leaf && !isLoneTag) return false;
    }
    if (this.containers.length > 0)
      paragraph.prefixes.push({ start: start - paragraph.start, end: at - paragraph.start });
    paragraph.headStart = indent < CODE_INDENT ? at : undefined;
    paragraph.end = end;
    return true;
  }

  private readUnderline(paragraph: Paragraph, end: number): boolean {
    const first = this.text[this.cursor.at];
    if ((first !== '=' && first !== '-') || !matchEnd(UNDERLINE, this.text, this.cursor.at)) return false;
    this.open = undefined;
    // Definitions alone make no heading, so the line is then a block of its own.
    const above = paragraphText(this.text, paragraph);
    if (above.length > MAX_MARKUP_LENGTH) this.giveUp();
    else if (definitionsEnd(above) === above.length) this.readLeaf(end);
    return true;
  }

  private readTableHead(paragraph: Paragraph, end: number): boolean {
    const { headStart } = paragraph;
    const first = this.text[this.cursor.at];
    if (headStart === undefined || (first !== '|' && first !== '-' && first !== ':')) return false;
    const head = this.text.slice(headStart, paragraph.end);
    if (!startsTable(head, this.text.slice(this.cursor.at, end))) return false;
    paragraph.end = Math.max(paragraph.start, this.text.lastIndexOf('\n', headStart));
    paragraph.prefixes.pop();
    // Once the head has ended the paragraph, a lone tag in its place is free to open a block.
    if (htmlBlockOf(head)) this.add({ kind: 'html', html: LONE_TAG, start: headStart, end });
    else this.add({ kind: 'row', start: headStart, end: headStart + head.length });
    return true;
  }

  private readLeaf(end: number): void {
    const { open } = this;
    const { at: start, indent, isBlank } = this.cursor;
    if (isBlank) {
      if (open?.kind !== 'indented') this.open = undefined;
    } else if (indent < CODE_INDENT) {
      const leaf = this.markedLeaf(end);
      if (leaf) this.add(leaf);
      else if (open?.kind === 'row') this.add({ kind: 'row', start, end });
      else this.add({ kind: 'paragraph', start, end, prefixes: [], headStart: start });
    } else if (open?.kind === 'indented') open.end = end;
    else this.add({ kind: 'indented', start, end });
  }

  /** The leaf that a mark at the cursor opens. */
  private markedLeaf(end: number): Leaf | undefined {
    const { text } = this;
    const start = this.cursor.at;
    switch (text[start]) {
      case '`':
      case '~': {
        const marksEnd = matchEnd(OPENING_FENCE, text, start);
        return marksEnd
          ? { kind: 'fenced', start, end, marks: text.slice(start, marksEnd), isClosed: false }
          : undefined;
      }
      case '#':
        return matchEnd(HEADING, text, start) ? { kind: 'heading', start, end } : undefined;
      case '-':
      case '*':
      case '_':
        return matchEnd(THEMATIC_BREAK, text, start) ? { kind: 'break', start, end } : undefined;
      case '<': {
        const html = htmlBlockOf(text.slice(start, end));
        return html && { kind: 'html', start, end, html };
      }
      default:
        return undefined;
    }
  }

  private add(leaf: Leaf): void {
    this.leaves.push(leaf);
    const isComplete =
      leaf.kind === 'heading' ||
      leaf.kind === 'break' ||
      (leaf.kind === 'html' && leaf.html.closer?.test(this.text.slice(leaf.start, leaf.end)));
    this.open = isComplete ? undefined : leaf;
  }
}
