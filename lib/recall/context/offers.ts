import { bestPassages, type RankedPassage } from '../../engine/rank/best-passages.ts';
import type { Clause } from '../../engine/rank/clauses.ts';
import { termWorths } from '../../engine/rank/score.ts';
import { bestSentence, type Part } from '../../engine/text/excerpt.ts';
import { type Cleared, type ClearedText, reshaped, type SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { isConversation } from './conversations.ts';
import { DEPTHS, type Depth, extractor } from './extracts.ts';
import { type Offer, partOf, type Source } from './pack.ts';
import type { Contender } from './rivals.ts';

/** A note's key sentences cost a fraction of a passage, so they go in ahead of passages that score somewhat higher. */
const LEAD_OF_FACTS = 3;
/** Passages far below the best one are noise beside it. */
const SHARE_OF_BEST = 0.2;
const PASSAGES_PER_NOTE = 3;
const REPEATING = ['Files', 'Outcome'];

export interface Wishes {
  view: View;
  clauses: Clause[];
  depth: Depth | 'auto';
  /** About how many notes the budget has room for. */
  most: number;
}

/** A note's extracts from `depth` down to `least`. */
function* upTo(
  depth: Depth,
  extracts: Record<Depth, ClearedText>,
  passage: number,
  least = 0,
): Generator<Cleared<Part>> {
  for (const level of DEPTHS.slice(least, DEPTHS.indexOf(depth) + 1).reverse())
    yield partOf(extracts[level], passage, level !== 'full');
}

/** For notes that no question chose: each gets its key sentences, and what is left makes them fuller in turn. */
export function evenOffers(source: Source, extracts: Record<Depth, ClearedText>): Offer[] {
  return [
    { source, priority: 1, choices: () => upTo('facts', extracts, 0) },
    { source, priority: 0, choices: () => upTo('full', extracts, 0, 1) },
  ];
}

/** A conversation's files repeat its requests, and its outcome an answer, so they match as well and tell less. */
function answersFirst(passages: RankedPassage[], note: SeenNote, view: View): RankedPassage[] {
  const [best, ...others] = passages;
  const repeats = ({ passage }: RankedPassage): boolean => REPEATING.includes(view.passage(note, passage).heading);
  if (!best || !repeats(best)) return passages;
  const answer = others.find((other) => other.score >= best.score / 2 && !repeats(other));
  if (!answer) return passages;
  return [
    { ...answer, score: best.score },
    { ...best, score: answer.score },
    ...others.filter((one) => one !== answer),
  ];
}

/** What the relevant notes could give, by how well each of their passages answers. */
export function offersOf(notes: (Contender & Source)[], { view, clauses, depth, most }: Wishes): Offer[] {
  const worths = termWorths(clauses);
  const extract = extractor(worths);
  const passages = bestPassages(
    notes.map(({ entry }) => entry),
    clauses,
  );
  const least = SHARE_OF_BEST * (passages[0]?.score ?? 0);
  const wanted = new Set(passages.slice(0, PASSAGES_PER_NOTE * most).filter(({ score }) => score >= least));
  const ownOf = ({ note }: Contender): RankedPassage[] => {
    const own = passages.filter((one) => one.note === note.number);
    return isConversation(note) ? answersFirst(own, note, view) : own;
  };
  return notes.flatMap((source) => {
    const { note, entry, isLong } = source;
    const [best = entry, ...others] = ownOf(source);
    // A correction goes in whenever the note that it corrects does.
    const corrected = notes.filter(({ correctedBy }) => correctedBy === note);
    const priority = Math.max(best.score, ...corrected.map((other) => ownOf(other)[0]?.score ?? 0));
    const { text: passage } = view.passage(note, best.passage);
    // However short a conversation is, its other requests are about other things.
    const extracts = extract(isConversation(note) ? passage : view.body(note), passage);
    const offer = (level: Depth, lead = 1): Offer => ({
      source,
      priority: lead * priority,
      *choices() {
        yield* upTo(level, extracts, best.passage);
        // A correction is worth giving even as one sentence.
        if (corrected.length > 0 && (level === 'facts' || depth !== 'auto'))
          yield partOf(
            reshaped(source.text, (text) => bestSentence(text, worths)),
            best.passage,
            true,
          );
      },
    });
    if (depth === 'facts' || depth === 'summary') return [offer(depth)];
    const further = (isLong || isConversation(note) ? others.filter((one) => wanted.has(one)) : []).map(
      ({ passage, score }): Offer => ({
        source,
        priority: score,
        *choices() {
          const { text } = view.passage(note, passage);
          yield partOf(text, passage);
          yield partOf(extract(text, text).facts, passage, true);
        },
      }),
    );
    return [...(depth === 'auto' ? [offer('facts', LEAD_OF_FACTS)] : []), offer('full'), ...further];
  });
}
