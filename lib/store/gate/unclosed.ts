import { lineAt } from '../../base/strings.ts';
import type { Note } from '../note/note.ts';

const CLOSERS = { '<private>': '</private>', '%%': '%%', '<!--': '-->', '{/*': '*/}' };

/** A span or a comment that hides the rest of its note, which is seldom meant. */
export function unclosedMark({
  text,
  bodyStart,
  outline,
}: Note): { line: number; cause: string; cure: string } | undefined {
  if (outline.mispairedAt !== undefined && outline.mispairedAt < (outline.unclosed?.at ?? text.length)) {
    const rest = outline.unclosed ? ', as is all after a mark that is never closed' : '';
    return {
      line: lineAt(text, bodyStart + outline.mispairedAt),
      cause: `has \`%%\` marks that do not pair up, so all from here to the last of them is hidden${rest}`,
      cure: 'Close each comment, and put a `%%` that is only text in backticks.',
    };
  }
  if (!outline.unclosed) return undefined;
  const { mark, at } = outline.unclosed;
  // The marks stand in backticks, since a message for an agent goes through the gate too.
  const inCode = mark === '<private>' ? ' In code, put a space after it.' : '';
  return {
    line: lineAt(text, bodyStart + at),
    cause: `opens \`${mark}\` and never closes it, so the rest of the note is hidden`,
    cure: `Close it with \`${CLOSERS[mark]}\`, or put it in backticks if it is only text.${inCode}`,
  };
}
