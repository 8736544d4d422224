import { lineStart, type Range } from '../ranges.ts';
import type { CodeFinder } from './code.ts';
import { matchEnd } from './link-syntax.ts';

export interface MdxComment extends Range {
  isClosed: boolean;
}

/** A brace, and the JavaScript comment that comes first in it. */
export const MDX_OPENER = /\{\s{0,99}\/\*/;
const ANOTHER_COMMENT = /\s*\/\*/y;
const CLOSING_BRACE = /\s*\}/y;
/** Without the space it may be a pattern of files, as in `{/*.js,/*.ts}`. */
const SPACED_OPENER = /\/\*+\s/y;
const DEEPEST_INDENT = 200;

function startsLine(text: string, offset: number): boolean {
  const before = text.slice(Math.max(0, offset - DEEPEST_INDENT), offset);
  return before.slice(lineStart(before, before.length)).trim() === '';
}

/** The JavaScript comments that follow each other from `from`. One that is never closed ends the list, and the text. */
function commentsFrom(text: string, from: number, closerAfter: (at: number) => number): MdxComment[] {
  const comments: MdxComment[] = [];
  let inside = matchEnd(ANOTHER_COMMENT, text, from);
  while (inside !== undefined) {
    const closer = closerAfter(inside);
    const end = closer === -1 ? text.length : closer + 2;
    comments.push({ start: inside - 2, end, isClosed: closer !== -1 });
    inside = matchEnd(ANOTHER_COMMENT, text, end);
  }
  return comments;
}

/**
 * The MDX comments that open outside code. They count in every note, since site generators read `.md` as MDX too, and
 * text moves from one kind of file to the other. `open` is the text with what is already hidden blanked.
 */
export function mdxCommentsIn(text: string, open: string, code: CodeFinder | undefined): MdxComment[] {
  const found: MdxComment[] = [];
  let searchedFrom = text.length;
  let closer = 0;
  const closerAfter = (at: number): number => {
    if (at < searchedFrom || (closer !== -1 && closer < at)) {
      searchedFrom = at;
      closer = text.indexOf('*/', at);
    }
    return closer;
  };
  let readTo = 0;
  for (const { 0: opener, index: brace } of open.matchAll(new RegExp(MDX_OPENER, 'g'))) {
    const kind = code?.at(brace)?.kind;
    // MDX has no indented code, but markdown's often holds `catch { /* ignore */ }`.
    const isUsualForm = opener === '{/*' || startsLine(text, brace);
    if (brace < readTo || (kind === 'indented' ? !isUsualForm : kind !== undefined)) continue;
    const comments = commentsFrom(text, brace + 1, closerAfter);
    const last = comments.at(-1);
    if (!last) continue;
    const end = matchEnd(CLOSING_BRACE, text, last.end);
    if (end !== undefined) found.push({ start: brace, end, isClosed: true });
    else if (kind !== undefined || !matchEnd(SPACED_OPENER, text, brace + opener.length - 2)) continue;
    // The braces hold code as well, which needs them.
    else if (last.isClosed) found.push({ start: brace + opener.length - 2, end: last.end, isClosed: true });
    else found.push({ ...last, start: brace });
    readTo = end ?? last.end;
  }
  return found;
}
