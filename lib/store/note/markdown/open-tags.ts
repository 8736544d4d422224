import type { PrivateTag } from './private-tags.ts';

/** An opener that is never closed: the start of a secret, perhaps that, or ordinary text. */
export type OpenTag = 'real' | 'doubtful' | 'text';

const NEAR = 8;
const LETTER_OR_DIGIT = /^[\p{L}\p{N}]/u;
/** A value may start with a symbol, but not with one that ends the tag's own word, as in `<private>:443`. */
const VALUE = /^[^\s,.;:/\\|`<>)\]}]{0,3}[\p{L}\p{N}]/u;
const WORD_BEFORE = /\p{L},? ["'“‘(*]{0,2}$/u;
const WORD_OR_STOP_AFTER = /^["'”’)*]{0,2}(?: \p{L}|[.,;?!](?:\s|$)|\n?$)/u;

/** Judges an opener that no closer matches by what stands beside it. */
export function judgeOpenTag(text: string, { kind, start, end, code, isCapitalised }: PrivateTag): OpenTag {
  if (isCapitalised) return 'text';
  const after = text.slice(end, end + NEAR);
  // In a script without spaces, text follows a placeholder directly too.
  if (kind === 'words') return LETTER_OR_DIGIT.test(after) ? 'doubtful' : 'text';
  if (code) return VALUE.test(after) ? 'real' : 'text';
  const before = text.slice(Math.max(0, start - NEAR), start);
  // As in "use <private> tags".
  return WORD_BEFORE.test(before) && WORD_OR_STOP_AFTER.test(after) ? 'doubtful' : 'real';
}
