import { blank, type Range, splice } from '../ranges.ts';
import { CodeFinder } from './code.ts';
import { MDX_OPENER, type MdxComment, mdxCommentsIn } from './mdx-comments.ts';
import { mispairedStretch } from './odd-percents.ts';
import { readPrivate, united } from './private.ts';

export interface HiddenText {
  /** Comments and private spans: in the file, but never searched, shown in results or published. In order, and apart. */
  hidden: Range[];
  /** The first mark that is never closed, and so hides all that follows. */
  unclosed?: { mark: '<private>' | '%%' | '<!--' | '{/*'; at: number };
  /** Where `%%` marks stop pairing up clearly. All is hidden from there to the last of them. */
  mispairedAt?: number;
  /** The first `</private>` outside code that closes nothing. */
  strayCloser?: number;
}

type CommentMark = '%%' | '<!--';

interface Comment extends Range {
  mark: CommentMark;
  isClosed: boolean;
  /** It is a stretch of several `%%` marks, of which any two may belong together. */
  isMispaired?: boolean;
}

const CLOSERS = { '%%': '%%', '<!--': '-->' };
/** Each one reads the note again. After that many, nothing more counts as code. */
const MAX_REREADINGS = 8;

/** All that a markdown body hides. */
export function findHidden(body: string): HiddenText {
  const { spans, unclosedAt, strayCloser } = readPrivate(body);
  const comments = body.includes('%%') || body.includes('<!--') ? commentsIn(body, spans) : [];
  const found: HiddenText = { hidden: comments.length > 0 ? united([...spans, ...comments]) : spans };
  if (unclosedAt !== undefined) found.unclosed = { mark: '<private>', at: unclosedAt };
  for (const { mark, start, isClosed } of comments) {
    if (!isClosed && start < (found.unclosed?.at ?? body.length)) found.unclosed = { mark, at: start };
  }
  if (MDX_OPENER.test(body)) {
    const inMdx = readMdxComments(body, found.hidden);
    found.hidden = united([...found.hidden, ...inMdx]);
    const at = inMdx.find(({ isClosed }) => !isClosed)?.start ?? body.length;
    if (at < (found.unclosed?.at ?? body.length)) found.unclosed = { mark: '{/*', at };
  }
  const mispaired = comments.find(({ isMispaired }) => isMispaired);
  if (mispaired) found.mispairedAt = mispaired.start;
  if (strayCloser !== undefined) found.strayCloser = strayCloser;
  return found;
}

/**
 * remark knows nothing of `%%` and spans, so a backtick or fence in hidden text can start code that runs on after it.
 * Then the note can be read in two ways, and what either of them hides is hidden.
 */
function commentsIn(body: string, spans: Range[]): Comment[] {
  const text = blank(body, spans);
  const code = new CodeFinder(body);
  const { comments, closerInCode } = readAsWritten(text, code);
  comments.push(...mispairedIn(text, comments, code));
  if (!closerInCode && spans.length === 0) return comments;
  return [...comments, ...readWithoutHiddenCode(text, withoutCodeMarks(body, spans))];
}

/** A backtick in hidden text can make the next comment look like code, so the note is read again without those. */
function readMdxComments(body: string, hidden: Range[]): MdxComment[] {
  const open = blank(body, hidden);
  const byStart = new Map<number, MdxComment>();
  let markdown = body;
  for (let rereadings = 0; ; rereadings++) {
    const code = rereadings > MAX_REREADINGS ? undefined : new CodeFinder(markdown);
    for (const comment of mdxCommentsIn(body, open, code)) byStart.set(comment.start, comment);
    const next = withoutCodeMarks(body, united([...hidden, ...byStart.values()]));
    if (next === markdown || !code) return [...byStart.values()];
    markdown = next;
  }
}

function mispairedIn(text: string, comments: Comment[], code: CodeFinder): Comment[] {
  const closed = comments.filter(({ isClosed }) => isClosed);
  const pairs = closed.filter(({ mark }) => mark === '%%');
  if (pairs.length === 0) return [];
  const last = text.lastIndexOf('%%');
  const isLeftOver = !code.at(last) && !closed.some(({ start, end }) => start <= last && last < end);
  const stretch = mispairedStretch(text, pairs, isLeftOver ? last : undefined);
  return stretch ? [{ ...stretch, mark: '%%', isClosed: true, isMispaired: true }] : [];
}

/** Every mark in code is code, and closes a comment only if no other mark does. */
function readAsWritten(text: string, code: CodeFinder): { comments: Comment[]; closerInCode: boolean } {
  const marks = new MarkFinder(text);
  const outsideCode = new MarkFinder(text, (at) => code.at(at) === undefined);
  const comments: Comment[] = [];
  let closerInCode = false;
  for (let comment = outsideCode.comment(0, marks); comment; comment = outsideCode.comment(comment.end, marks)) {
    const closer = CLOSERS[comment.mark];
    if (comment.isClosed && code.at(comment.end - closer.length)) {
      closerInCode = true;
      const later = outsideCode.next(closer, comment.end);
      if (later !== undefined) comment.end = later + closer.length;
    }
    comments.push(comment);
  }
  return { comments, closerInCode };
}

/** A comment ends at its first closer, and no code starts in hidden text. */
function readWithoutHiddenCode(text: string, markdown: string): Comment[] {
  const marks = new MarkFinder(text);
  const comments: Comment[] = [];
  let code: CodeFinder | undefined = new CodeFinder(markdown);
  let rereadings = 0;
  const isOutsideCode = (at: number): boolean => code?.at(at) === undefined;
  let openers = new MarkFinder(text, isOutsideCode);
  for (let comment = openers.comment(0, marks); comment; comment = openers.comment(comment.end, marks)) {
    comments.push(comment);
    if (!comment.isClosed || isOutsideCode(comment.end - 1)) continue;
    code = ++rereadings > MAX_REREADINGS ? undefined : new CodeFinder(withoutCodeMarks(markdown, comments));
    openers = new MarkFinder(text, isOutsideCode);
  }
  return comments;
}

/** The text with letters for whatever could start code or HTML in the ranges. */
function withoutCodeMarks(text: string, ranges: Range[]): string {
  return splice(
    text,
    ranges.map(({ start, end }) => ({ start, end, text: text.slice(start, end).replace(/[`~<]/g, 'x') })),
  );
}

/** Finds the marks that `counts` accepts, from left to right, and never searches the same text twice. */
class MarkFinder {
  private readonly text: string;
  private readonly counts: (at: number) => boolean;
  private readonly found = new Map<string, number>();

  constructor(text: string, counts: (at: number) => boolean = () => true) {
    this.text = text;
    this.counts = counts;
  }

  next(mark: string, from: number): number | undefined {
    let at = this.found.get(mark);
    if (at === undefined || (at !== -1 && at < from)) {
      at = this.text.indexOf(mark, from);
      while (at !== -1 && !this.counts(at)) at = this.text.indexOf(mark, at + mark.length);
      this.found.set(mark, at);
    }
    return at === -1 ? undefined : at;
  }

  /** The next comment that one of these marks opens, and one of `closers` closes. */
  comment(from: number, closers: MarkFinder): Comment | undefined {
    const { length } = this.text;
    for (let at = from; ; ) {
      const start = Math.min(this.next('%%', at) ?? length, this.next('<!--', at) ?? length);
      if (start === length) return undefined;
      const mark = this.text[start] === '%' ? '%%' : '<!--';
      // The dashes of `<!-->` both open and close it.
      at = start + 2;
      const close = closers.next(CLOSERS[mark], at);
      if (close !== undefined) return { mark, start, end: close + CLOSERS[mark].length, isClosed: true };
      // An open comment hides the rest, as in Obsidian, but `100%%` opens none.
      if (!/\S/.test(this.text.charAt(start - 1))) return { mark, start, end: length, isClosed: false };
    }
  }
}
