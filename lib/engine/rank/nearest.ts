import { termFinder } from '../text/analyze.ts';
import { estimateTokens } from '../text/budget.ts';
import type { Want } from './plan.ts';

const REMARK_SHARE = 0.15;

/** A word of the question that no note has, and the word that was searched in its place. */
export interface Nearest {
  typed: string;
  searched: string;
}

/**
 * The guesses that found something in these texts. An index holds stems, also of words that the reader may not have,
 * so only a text that they are given shows how, and whether, a word is written.
 */
export function nearestIn(texts: () => string[], plan: Want[]): Nearest[] {
  const guesses = plan.filter(({ isGuess }) => isGuess);
  const text = guesses.length > 0 ? texts().join('\n') : '';
  return guesses.flatMap(({ terms, asked }) => {
    const found = termFinder(terms)(text).sort((a, b) => terms.indexOf(a.term) - terms.indexOf(b.term));
    const [best] = found;
    return best && asked ? [{ typed: asked.typed, searched: text.slice(best.start, best.end).toLowerCase() }] : [];
  });
}

/** Empty if there are none. */
export function sayNearest(nearest: Nearest[] = []): string {
  return nearest.map(({ typed, searched }) => `No note has "${typed}", so "${searched}" was searched.`).join(' ');
}

/** The same as a paragraph of a context that has room for `tokens`. It is left out where it would crowd out the notes. */
export function remarkOf(nearest: Nearest[], tokens: number): string {
  const remark = nearest.length > 0 ? `${sayNearest(nearest)}\n\n` : '';
  return remark && estimateTokens(remark) <= REMARK_SHARE * tokens ? remark : '';
}
