import { blank, lineEnd, lineStart, type Range } from '../ranges.ts';
import { codeSpanEnd, fencedCodeEnd, indentedBlock, underlinedStart } from './blocks.ts';
import { findHidden, type HiddenText } from './hidden.ts';
import { type Link, markdownLink, wikilinkAt } from './links.ts';
import { findModuleCode } from './mdx-modules.ts';
import { tagAt } from './tags.ts';

export interface Heading extends Range {
  depth: number;
}

/** The structure of a markdown body. Offsets count from its start. */
export interface Outline extends HiddenText {
  headings: Heading[];
  links: Link[];
  tags: string[];
  /** The imports and exports of MDX. */
  moduleCode: Range[];
}

// The next thing that matters. The regex engine skips plain text, which is what makes this fast enough to index with.
const LANDMARK = /```+|~~~+|`+|\\[^\w\s]|!?\[\[[^[\]\n]+\]\]|\]\(|\]: |#+|\n\n?(?= {4}|\t)|\n(?:=+|-+)[ \t]*(?=\n|$)/g;
const DESTINATION = /\s*(?!\s)(<[^<>\n]*>|(?:[^\s()\\]|\\.|\([^\s()]*\)){0,2000})(?:\s+(?:"[^"\n]*"|'[^'\n]*'))?\s*\)/y;
const BLOCK_PREFIX = /^(?:[ \t>]|[-*+] |\d{1,9}[.)] )*$/;
const MAX_LABEL_LENGTH = 1000;
const MAX_LABEL_DEPTH = 16;

/** Finds headings, links, tags and comments, and nothing inside code. A test holds it to remark's results. */
export function scanMarkdown(body: string, isMdx = false): Outline {
  return new Scanner(body, findHidden(body), isMdx).scan();
}

/** Each `read…` method takes the landmark's start and end, and returns where scanning goes on. */
class Scanner {
  /** The body with hidden text blanked, so that nothing in the outline can carry any. */
  private readonly text: string;
  /** The body as it is written, in which a comment does not look like an indent. */
  private readonly written: string;
  private readonly outline: Outline;
  private readonly isMdx: boolean;
  private listEnd = 0;

  constructor(body: string, found: HiddenText, isMdx: boolean) {
    const visible = blank(body, found.hidden);
    const moduleCode = isMdx ? findModuleCode(visible) : [];
    this.text = blank(visible, moduleCode);
    this.isMdx = isMdx;
    this.written = body;
    this.outline = { headings: [], links: [], tags: [], moduleCode, ...found };
  }

  scan(): Outline {
    LANDMARK.lastIndex = this.readIndented(0);
    for (let match = LANDMARK.exec(this.text); match; match = LANDMARK.exec(this.text)) {
      LANDMARK.lastIndex = this.read(match[0], match.index, LANDMARK.lastIndex);
    }
    return this.outline;
  }

  private read(landmark: string, start: number, end: number): number {
    switch (landmark[0]) {
      case '`':
      case '~':
        return this.readCode(landmark, start, end);
      case '!':
      case '[':
        this.outline.links.push(wikilinkAt(landmark, start));
        return end;
      case ']':
        return landmark === '](' ? this.readLink(start, end) : this.readDefinition(start, end);
      case '#':
        return this.readHash(start, end);
      case '\n':
        if (!landmark.endsWith('\n')) return this.readUnderline(start + 1, end);
        // Indented code needs a blank line or a heading above it.
        return landmark === '\n\n' || this.outline.headings.at(-1)?.end === start ? this.readIndented(end) : end;
      default:
        return end;
    }
  }

  /** What precedes `offset` on its line. Only a short one can be markup, which spares a search through long lines. */
  private prefixOf(offset: number): string {
    const near = this.written.slice(Math.max(0, offset - 80), offset);
    return near.slice(near.lastIndexOf('\n') + 1);
  }

  private readCode(marks: string, start: number, end: number): number {
    const isTicks = marks[0] === '`';
    if (marks.length >= 3 && BLOCK_PREFIX.test(this.prefixOf(start))) {
      const info = this.text.slice(end, lineEnd(this.text, end));
      if (!isTicks || !info.includes('`')) return fencedCodeEnd(this.text, start, marks);
    }
    return (isTicks ? codeSpanEnd(this.text, start, marks) : undefined) ?? end;
  }

  private readIndented(start: number): number {
    // In MDX an indent makes no code.
    if (this.isMdx || start < this.listEnd || !/^(?: {4}|\t)/.test(this.written.slice(start, start + 4))) return start;
    const { end, isCode } = indentedBlock(this.written, start, this.listEnd);
    if (!isCode) this.listEnd = end;
    return isCode ? end : start;
  }

  private readLink(close: number, end: number): number {
    const open = this.labelStart(close);
    if (open === undefined) return end;
    DESTINATION.lastIndex = end;
    const [rest, destination] = DESTINATION.exec(this.text) ?? [];
    if (rest === undefined || destination === undefined) return end;
    const embed = this.text[open - 1] === '!';
    const whole = { start: embed ? open - 1 : open, end: end + rest.length };
    const link = markdownLink(
      destination,
      end + rest.indexOf(destination),
      whole,
      this.text.slice(open + 1, close),
      embed,
    );
    if (link) this.outline.links.push(link);
    return whole.end;
  }

  private labelStart(close: number): number | undefined {
    let depth = 1;
    for (let at = close - 1; at >= 0 && depth <= MAX_LABEL_DEPTH && at > close - MAX_LABEL_LENGTH; at--) {
      const character = this.text[at];
      if (character === '\n' && this.text[at - 1] === '\n') break;
      if (this.text[at - 1] === '\\') continue;
      if (character === ']') depth++;
      else if (character === '[' && --depth === 0) return at;
    }
    return undefined;
  }

  private readDefinition(close: number, end: number): number {
    const label = /^ {0,3}\[([^^[\]][^[\]]*)$/.exec(this.prefixOf(close))?.[1];
    if (label === undefined) return end;
    const whole = { start: lineStart(this.text, close), end: lineEnd(this.text, end) };
    const [, gap = '', destination] =
      /^( *)(<[^<>]*>|\S+)(?: +["'(].*| *)$/.exec(this.text.slice(end, whole.end)) ?? [];
    const link = destination && markdownLink(destination, end + gap.length, whole, '', false);
    if (link) this.outline.links.push(link);
    return end;
  }

  private readHash(start: number, end: number): number {
    if (/\S/.test(this.text[start - 1] ?? '')) return end;
    if (/[ \t\n]/.test(this.written[end] ?? '\n')) {
      const prefix = this.prefixOf(start);
      if (end - start <= 6 && /^ {0,3}$/.test(prefix)) {
        this.outline.headings.push({ depth: end - start, start: start - prefix.length, end: lineEnd(this.text, end) });
      }
      return end;
    }
    const tag = end - start === 1 ? tagAt(this.text, start) : undefined;
    if (tag) this.outline.tags.push(tag);
    return end;
  }

  private readUnderline(start: number, end: number): number {
    const from = underlinedStart(this.written, start);
    if (from !== undefined) this.outline.headings.push({ depth: this.text[start] === '=' ? 1 : 2, start: from, end });
    return end;
  }
}
