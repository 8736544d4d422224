import type { Ranked } from '../../engine/rank/score.ts';
import { overlap } from '../../engine/text/analyze.ts';

const PENALTY = 0.7;
/** Answers to one question share this much by nature. */
const NATURAL_OVERLAP = 0.2;

/** Maximal marginal relevance: each next note pays for how much it repeats one that is already chosen. */
export function diversified(ranked: Ranked[], termsOf: (entry: Ranked) => ReadonlySet<string>): Ranked[] {
  const waiting = ranked.map((entry) => ({ entry, terms: termsOf(entry), penalty: 0 }));
  const chosen: Ranked[] = [];
  while (waiting.length > 0) {
    const best = waiting.reduce((a, b) => (b.entry.score - b.penalty > a.entry.score - a.penalty ? b : a));
    waiting.splice(waiting.indexOf(best), 1);
    chosen.push({
      ...best.entry,
      score: best.entry.score - best.penalty,
      signals: { ...best.entry.signals, diversity: 0 - best.penalty },
    });
    for (const other of waiting) {
      const repeats = Math.max(0, overlap(best.terms, other.terms) - NATURAL_OVERLAP) / (1 - NATURAL_OVERLAP);
      other.penalty = Math.max(other.penalty, PENALTY * repeats * other.entry.score);
    }
  }
  return chosen;
}
