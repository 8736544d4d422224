import type { Range } from '../ranges.ts';
import { ANGLED } from './html-syntax.ts';
import { matchEnd, resourceEnd } from './link-syntax.ts';

export interface Code extends Range {
  kind: 'span' | 'fenced' | 'indented';
  /** Its marks add up: a fence is closed, or a span's paragraph has no backtick left over. */
  isBalanced: boolean;
}

/** A `[` that waits for its `]`. Whether it can still become a link may hang on a definition elsewhere. */
interface Bracket {
  start: number;
  isImage: boolean;
  opensLink: 'yes' | 'no' | 'maybe';
}

const LANDMARK = /\\[!-/:-@[-`{-~]|`+|<|!?\[|\]|(?<![a-z])https?:\/\/|(?<![^ \t\n(*_[\]~])www\./gi;
const BARE_ADDRESS = /(?:[^\s<\]]|\](?![([]))*/y;
const PLAIN_ADDRESS = /^(?:https?:\/\/|www\.)[a-z\d][a-z\d.-]*(?:[/:?#`]|$)/i;
const LABEL_WITH_MARKUP = /\[(?:[^[\]\\`<]|\\.){0,999}[`<]/sy;
/** Each of these may have read to the end of the paragraph, so their number is what keeps the time linear. */
const MAX_FAILED_LOOKAHEADS = 64;
const MAX_BRACKETS = 64;

/**
 * The code spans of one paragraph, heading or table cell, from `start`. Where it cannot tell what remark would do, it
 * finds no more. `hasDefinitions` says whether the document may define link labels or footnotes.
 */
export function codeSpans(text: string, start: number, hasDefinitions: () => boolean): Code[] {
  return text.includes('`') ? new SpanReader(text, hasDefinitions).read(start) : [];
}

/** Each `read…` method returns where reading goes on. */
class SpanReader {
  private readonly text: string;
  private readonly hasDefinitions: () => boolean;
  private readonly spans: Range[] = [];
  private readonly brackets: Bracket[] = [];
  /** Where the runs of backticks start, by their length, last first. */
  private readonly runs = new Map<number, number[]>();
  private failedLookaheads = 0;
  private isBalanced = true;

  constructor(text: string, hasDefinitions: () => boolean) {
    this.text = text;
    this.hasDefinitions = hasDefinitions;
    for (const { 0: ticks, index } of [...text.matchAll(/`+/g)].reverse()) {
      const starts = this.runs.get(ticks.length) ?? [];
      starts.push(index);
      this.runs.set(ticks.length, starts);
    }
  }

  read(start: number): Code[] {
    LANDMARK.lastIndex = start;
    for (let match = LANDMARK.exec(this.text); match; match = LANDMARK.exec(this.text)) {
      LANDMARK.lastIndex = this.readLandmark(match[0], match.index, LANDMARK.lastIndex);
    }
    return this.spans.map((span) => ({ ...span, kind: 'span', isBalanced: this.isBalanced }));
  }

  private readLandmark(landmark: string, start: number, end: number): number {
    switch (landmark[0]) {
      case '\\':
        return end;
      case '`':
        return this.readTicks(start, end);
      case '<':
        return this.readAngled(start, end);
      case '!':
      case '[':
        return this.readOpeningBracket(start, end);
      case ']':
        return this.readClosingBracket(end);
      default:
        return this.readBareAddress(start, end);
    }
  }

  private readTicks(start: number, end: number): number {
    const starts = this.runs.get(end - start) ?? [];
    let closer = starts.pop();
    while (closer !== undefined && closer < end) closer = starts.pop();
    if (closer === undefined) {
      this.isBalanced = false;
      return end;
    }
    const stop = closer + end - start;
    this.spans.push({ start, end: stop });
    return stop;
  }

  private readAngled(start: number, end: number): number {
    return matchEnd(ANGLED, this.text, start) ?? (/[!?]/.test(this.text.charAt(end)) ? this.afterFailure(end) : end);
  }

  private stopInDoubt(): number {
    const image = this.brackets.find(({ isImage }) => isImage);
    if (image) this.forgetSpansAfter(image.start);
    return this.text.length;
  }

  private afterFailure(end: number): number {
    return ++this.failedLookaheads > MAX_FAILED_LOOKAHEADS ? this.stopInDoubt() : end;
  }

  private readOpeningBracket(start: number, end: number): number {
    const mayRefer = (this.text[start - 1] === ']' || this.text[end] === '^') && this.hasDefinitions();
    if (mayRefer && matchEnd(LABEL_WITH_MARKUP, this.text, end - 1)) return this.stopInDoubt();
    this.brackets.push({ start, isImage: end - start === 2, opensLink: mayRefer ? 'maybe' : 'yes' });
    return this.brackets.length > MAX_BRACKETS ? this.stopInDoubt() : end;
  }

  private readClosingBracket(end: number): number {
    const bracket = this.brackets.pop();
    if (!bracket || bracket.opensLink === 'no') return end;
    const hasParenthesis = this.text[end] === '(';
    const linkEnd = hasParenthesis ? resourceEnd(this.text, end) : undefined;
    if (bracket.isImage && (linkEnd !== undefined || this.hasDefinitions())) this.forgetSpansAfter(bracket.start);
    if (linkEnd !== undefined && bracket.opensLink === 'maybe') return this.stopInDoubt();
    // A link holds no other link, so the brackets around this one are text.
    for (const outer of bracket.isImage ? [] : this.brackets) {
      if (outer.isImage || outer.opensLink === 'no') continue;
      if (linkEnd !== undefined) outer.opensLink = 'no';
      else if (this.hasDefinitions()) outer.opensLink = 'maybe';
    }
    return linkEnd ?? (hasParenthesis ? this.afterFailure(end) : end);
  }

  /** An image's description is published as plain text, so nothing in it is code. */
  private forgetSpansAfter(offset: number): void {
    while ((this.spans.at(-1)?.start ?? -1) > offset) this.spans.pop();
  }

  /** GFM links an address that stands in the text, backticks and all, except inside brackets. */
  private readBareAddress(start: number, end: number): number {
    if (this.brackets.length > 0) return end;
    const stop = matchEnd(BARE_ADDRESS, this.text, end) ?? end;
    const address = this.text.slice(start, stop);
    if (!/[`[\\]/.test(address)) return stop;
    const isPlain = PLAIN_ADDRESS.test(address) && !/[\w.@-]/.test(this.text.charAt(start - 1));
    return isPlain ? stop : this.stopInDoubt();
  }
}
