import { lineAt } from '../../base/strings.ts';
import type { Note } from '../note/note.ts';

const CLOSERS = { '<private>': '</private>', '%%': '%%', '<!--': '-->' };

/** A span or a comment that hides the rest of its note, which is seldom meant. */
export function unclosedMark({
  text,
  bodyStart,
  outline,
}: Note): { line: number; cause: string; cure: string } | undefined {
  if (!outline.unclosed) return undefined;
  const { mark, at } = outline.unclosed;
  return {
    line: lineAt(text, bodyStart + at),
    cause: `opens ${mark} and never closes it, so the rest of the note is hidden`,
    cure: `Close it with ${CLOSERS[mark]}, or put it in backticks if it is only text.`,
  };
}
