import type { Range } from '../ranges.ts';

const touches = (character: string): boolean => /\S/.test(character);

/** As in `a %%note%%, b`: neither mark would do at the other end of a comment. */
function isPlainComment(text: string, { start, end }: Range): boolean {
  const endsWord = touches(text.charAt(end - 3)) && !/[\p{L}\p{N}]/u.test(text.charAt(end));
  return endsWord && !touches(text.charAt(start - 1));
}

/** As in `50%% up. %%note`: the opener ends a word, and the closer starts one. */
function isInsideOut(text: string, { start, end }: Range): boolean {
  const endsWord = touches(text.charAt(start - 1)) && !touches(text.charAt(start + 2));
  return endsWord && !touches(text.charAt(end - 3)) && /[\p{L}\p{N}]/u.test(text.charAt(end));
}

/**
 * One stray `%%` turns each later comment into text, and the text between them into comments. This is the stretch in
 * which that may have happened, given the `pairs` as read from the left and the mark that is `leftOver`, if any.
 */
export function mispairedStretch(text: string, pairs: Range[], leftOver: number | undefined): Range | undefined {
  const isOdd = leftOver !== undefined;
  const first = pairs.find((pair) => (isOdd ? !isPlainComment(text, pair) : isInsideOut(text, pair)));
  const end = isOdd ? leftOver + 2 : (pairs.at(-1)?.end ?? 0);
  return first && first.end < end ? { start: first.start, end } : undefined;
}
