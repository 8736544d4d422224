import { termFinder } from '../text/analyze.ts';
import type { Want } from './plan.ts';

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
