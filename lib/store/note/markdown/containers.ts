import { matchEnd } from './link-syntax.ts';

const TAB_SIZE = 4;
export const CODE_INDENT = 4;
export const THEMATIC_BREAK = /(?:(?:-[ \t]*){3,}|(?:\*[ \t]*){3,}|(?:_[ \t]*){3,})(?=\n|$)/y;
const LIST_MARKER = /(?:[-*+]|\d{1,9}[.)])(?=[ \t\n]|$)/y;
const INTERRUPTING_MARKER = /(?:[-*+]|1[.)])[ \t]+[^ \t\n]/y;
const FOOTNOTE_MARKER = /\[\^(?:[^ \t\n[\]\\]|\\[^ \t\n]){1,999}\]:/y;

/** A block that holds other blocks, and marks or indents each of their lines. */
export type Container =
  { kind: 'quote' | 'footnote' } | { kind: 'item'; width: number; content: 'some' | 'none yet' | 'never' };

/** Reads the marks of quotes, list items and footnotes off the start of a line, in columns, as a tab may be split. */
export class LineCursor {
  private readonly text: string;
  /** The next character that is not a space, and its column. */
  at = 0;
  private column = 0;
  /** The columns of space before `at` that no container has taken. */
  indent = 0;

  constructor(text: string) {
    this.text = text;
  }

  get isBlank(): boolean {
    return this.at >= this.text.length || this.text[this.at] === '\n';
  }

  startLine(start: number): void {
    this.at = start;
    this.column = 0;
    this.pass(0);
  }

  /** Whether the line goes on in this container, whose mark or indent it then passes. */
  continues(container: Container, parent: Container | undefined): boolean {
    if (container.kind === 'quote') return this.passQuoteMark();
    if (container.kind !== 'item') {
      // remark lets a footnote directly inside another share its indent.
      return this.isBlank || this.takeIndent(CODE_INDENT) || (parent?.kind === 'footnote' && this.indent === 0);
    }
    if (this.isBlank) {
      if (container.content === 'none yet') container.content = 'never';
      return true;
    }
    const isOver = container.content === 'never';
    container.content = 'some';
    return !isOver && this.takeIndent(container.width);
  }

  /** The container that opens here, whose mark it passes. Not every list item may interrupt a paragraph. */
  open(interrupts: boolean): Container | undefined {
    if (this.indent >= CODE_INDENT || this.isBlank) return undefined;
    const first = this.text.charAt(this.at);
    if (first === '[') return this.openFootnote();
    if (first === '>') return this.passQuoteMark() ? { kind: 'quote' } : undefined;
    return first <= '9' ? this.openItem(interrupts) : undefined;
  }

  private openFootnote(): Container | undefined {
    const end = matchEnd(FOOTNOTE_MARKER, this.text, this.at);
    if (end === undefined) return undefined;
    this.pass(end - this.at);
    this.indent = 0;
    return { kind: 'footnote' };
  }

  private openItem(interrupts: boolean): Container | undefined {
    const end = matchEnd(LIST_MARKER, this.text, this.at);
    if (end === undefined || matchEnd(THEMATIC_BREAK, this.text, this.at)) return undefined;
    if (interrupts && !matchEnd(INTERRUPTING_MARKER, this.text, this.at)) return undefined;
    const markerWidth = this.indent + end - this.at;
    this.pass(end - this.at);
    if (this.isBlank) return { kind: 'item', width: markerWidth + 1, content: 'none yet' };
    const gap = this.indent > CODE_INDENT ? 1 : this.indent;
    this.indent -= gap;
    return { kind: 'item', width: markerWidth + gap, content: 'some' };
  }

  private passQuoteMark(): boolean {
    if (this.indent >= CODE_INDENT || this.text[this.at] !== '>') return false;
    this.pass(1);
    this.takeIndent(1);
    return true;
  }

  private takeIndent(columns: number): boolean {
    if (this.indent < columns) return false;
    this.indent -= columns;
    return true;
  }

  /** Passes a mark of this length and the space after it. */
  private pass(length: number): void {
    this.at += length;
    this.column += length;
    const from = this.column;
    for (; ; this.at++) {
      const character = this.text[this.at];
      if (character === ' ') this.column++;
      else if (character === '\t') this.column += TAB_SIZE - (this.column % TAB_SIZE);
      else break;
    }
    this.indent = this.column - from;
  }
}
