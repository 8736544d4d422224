import { compareText } from '../../base/fold.ts';
import { FIRST_PASSAGE_ZONE, type Postings } from '../../engine/rank/corpus.ts';
import { rarity } from '../../engine/rank/weights.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { clamp, type Evidence, type Signal, wordClauses } from './signal.ts';

const SHARE = 0.5;
const SOURCES = 3;
const EXPANSION_TERMS = 50;
const FEWEST_NOTES = 50;
/** The gain falls from 1 to 0 over the last `FADE_LENGTH` words before a mean note length of `LONG_NOTE`. */
const LONG_NOTE = 350;
const FADE_LENGTH = 100;
const CHARACTERS_READ = 4000;

/**
 * How much a vault can gain from going beyond the question's words, from 0 to 1. Short notes often lack the word that
 * was asked for. Long ones have it, and their likeness to each other is mostly boilerplate.
 */
export function corpusGain({ catalog }: NoteIndex): number {
  const notes = catalog.notes().filter((note) => catalog.isInUse(note));
  const meanLength = notes.reduce((sum, note) => sum + catalog.length(note, FIRST_PASSAGE_ZONE), 0) / notes.length;
  return notes.length < FEWEST_NOTES ? 0 : clamp((LONG_NOTE - meanLength) / FADE_LENGTH);
}

/** The same for this vault and question. A word or two is a look-up, and means just those words. */
export function gainOf(evidence: Evidence): number {
  return evidence.view.index.derived(corpusGain) * clamp((wordClauses(evidence).length - 2) / 3);
}

/** A note's telling terms with their weights, scaled to length one. */
export function termVector({ view }: Pick<Evidence, 'view'>, note: number): Map<string, number> {
  const { corpus } = view.index;
  const seen = view.note(note);
  const text = `${seen.title}\n${view.body(seen).slice(0, CHARACTERS_READ)}`;
  const weights = [...topicTerms(text)].flatMap((term): [string, number][] => {
    const postings = corpus.postings(term);
    return postings && postings.noteCount > 1
      ? [[term, postings.weightIn(note) * rarity(postings.noteCount, corpus.noteCount)]]
      : [];
  });
  const length = Math.hypot(...weights.map(([, weight]) => weight)) || 1;
  return new Map(weights.map(([term, weight]) => [term, weight / length]));
}

/** Relevance feedback: the best notes show the topic's vocabulary, and other notes that share it gain. */
export const topic: Signal = (evidence) => {
  const { leaders, top } = evidence;
  const { index } = evidence.view;
  const gain = gainOf(evidence);
  if (gain === 0) return new Map();
  const centre = new Map<string, number>();
  for (const { note, score } of leaders.slice(0, SOURCES)) {
    for (const [term, weight] of termVector(evidence, note))
      centre.set(term, (centre.get(term) ?? 0) + weight * (score / top) ** 3);
  }
  const strongest = [...centre]
    .sort(([a, left], [b, right]) => right - left || compareText(a, b))
    .slice(0, EXPANSION_TERMS);
  const expansion = strongest.map(([term, weight]) => {
    const postings = index.corpus.postings(term) as Postings;
    return { postings, worth: weight * rarity(postings.noteCount, index.corpus.noteCount) };
  });
  // A longer note has more of any vocabulary.
  const likeness = leaders.map(({ note }) => {
    const shared = expansion.reduce((sum, { postings, worth }) => sum + worth * postings.weightIn(note), 0);
    return shared / (index.catalog.length(note, FIRST_PASSAGE_ZONE) + 10) ** 0.25;
  });
  const most = Math.max(...likeness) || 1;
  return new Map(leaders.map(({ note }, at) => [note, (gain * SHARE * top * (likeness[at] ?? 0)) / most]));
};
