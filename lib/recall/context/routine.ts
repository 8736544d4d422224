import { anyOf, startLike, wordsLike } from '../../base/patterns.ts';

const POLITE = anyOf(
  "please, pls, ok(?:ay)?, now, just, and, also, then, let's, (?:can|could|would|will) (?:you|we), go ahead and",
);
const OPENERS = new RegExp(`^(?:${POLITE},? )+`, 'i');
/** Work on the form of code or on its history, which comes out the same in every project. */
const CHORE = startLike(`
  rename, move, extract, inline, split, flatten, sort, reorder, (?:re)?format, indent, refactor, simplify, tidy,
  convert, bump, undo, commit, push, stash, squash, amend, rebase, review, document, summari[sz]e, cent(?:er|re), align, wrap,
  (?:write|add) (?:an? |some |the )?(?:\\w+ )?(?:tests?|comments?|docstrings?|docs|types|benchmark)`);
/** A question for a textbook. */
const TEXTBOOK = wordsLike(`differences? between, vs\\.?, versus, ^explain, ^how do(?:es)? (?!i |we )[^.?]* work,
  ^what does [^.?]* (?:do|mean), ^what(?:'s| is| are) an?, (?:best|good|idiomatic|simpler) way, ^is it (?:ok|okay|bad|better|worth),
  ^when should an?, one.liner`);
const OURS = wordsLike('we, our, us, here');

/** Whether a prompt is of a kind that seldom needs to know anything about the project. */
export function isRoutine(prompt: string): boolean {
  const text = prompt.trim().replace(OPENERS, '');
  return CHORE.test(text) || (TEXTBOOK.test(text) && !OURS.test(text));
}
