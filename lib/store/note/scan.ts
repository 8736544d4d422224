import { codeSpanEnd, fencedCodeEnd, indentedBlock, underlinedStart } from './blocks.ts';
import { type Link, markdownLink, wikilinkAt } from './links.ts';
import { privateSpans } from './private.ts';
import { blank, lineEnd, lineStart, type Range } from './ranges.ts';

export interface Heading extends Range {
  depth: number;
}

/** The structure of a markdown body. Offsets count from its start. */
export interface Outline {
  headings: Heading[];
  links: Link[];
  tags: string[];
  /** Comments and private spans: in the file, but never searched, shown in results or published. */
  hidden: Range[];
  unclosed?: { mark: '<private>' | '%%' | '<!--'; at: number };
  strayCloser?: number;
}

// The next thing that matters. The regex engine skips plain text, which is what makes this fast enough to index with.
const LANDMARK =
  /```+|~~~+|`+|\\[^\w\s]|%%|<!--|!?\[\[[^[\]\n]+\]\]|\]\(|\]: |#+|\n\n?(?= {4}|\t)|\n(?:=+|-+)[ \t]*(?=\n|$)/g;
const DESTINATION = /\s*(?!\s)(<[^<>\n]*>|(?:[^\s()\\]|\\.|\([^\s()]*\)){0,2000})(?:\s+(?:"[^"\n]*"|'[^'\n]*'))?\s*\)/y;
const TAG = /[\p{L}\p{N}\p{M}\p{Emoji_Presentation}_/-]+/uy;
const BLOCK_PREFIX = /^(?:[ \t>]|[-*+] |\d{1,9}[.)] )*$/;
const MAX_LABEL_LENGTH = 1000;
const MAX_LABEL_DEPTH = 16;

/** Finds headings, links, tags and comments, and nothing inside code. A test holds it to remark's results. */
export function scanMarkdown(body: string): Outline {
  const spans = privateSpans(body);
  return new Scanner(blank(body, spans), spans).scan();
}

/** Each `read…` method takes the landmark's start and end, and returns where scanning goes on. */
class Scanner {
  private readonly text: string;
  private readonly outline: Outline;
  private readonly missingClosers = new Set<string>();
  private listEnd = 0;

  constructor(text: string, hidden: Range[]) {
    this.text = text;
    this.outline = { headings: [], links: [], tags: [], hidden };
  }

  scan(): Outline {
    LANDMARK.lastIndex = /^(?: {4}|\t)/.test(this.text) ? this.readIndented(0) : 0;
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
      case '%':
        return this.readComment('%%', start, end);
      case '<':
        return this.readComment('-->', start, end - 2);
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
    const near = this.text.slice(Math.max(0, offset - 80), offset);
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
    if (start < this.listEnd) return start;
    const { end, isCode } = indentedBlock(this.text, start, this.listEnd);
    if (!isCode) this.listEnd = end;
    return isCode ? end : start;
  }

  private readComment(closer: string, start: number, end: number): number {
    const close = this.missingClosers.has(closer) ? -1 : this.text.indexOf(closer, end);
    if (close === -1) this.missingClosers.add(closer);
    // An open comment hides the rest, as in Obsidian, but `100%%` opens none.
    if (close === -1 && /\S/.test(this.text[start - 1] ?? '')) return end;
    const stop = close === -1 ? this.text.length : close + closer.length;
    this.outline.hidden.push({ start, end: stop });
    return stop;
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
    if (/[ \t\n]/.test(this.text[end] ?? '\n')) {
      const prefix = this.prefixOf(start);
      if (end - start <= 6 && /^ {0,3}$/.test(prefix)) {
        this.outline.headings.push({ depth: end - start, start: start - prefix.length, end: lineEnd(this.text, end) });
      }
      return end;
    }
    TAG.lastIndex = end;
    const tag = end - start === 1 ? TAG.exec(this.text)?.[0] : undefined;
    if (tag && /[^\d/-]/.test(tag)) this.outline.tags.push(tag);
    return end;
  }

  private readUnderline(start: number, end: number): number {
    const from = underlinedStart(this.text, start);
    if (from !== undefined) this.outline.headings.push({ depth: this.text[start] === '=' ? 1 : 2, start: from, end });
    return end;
  }
}
