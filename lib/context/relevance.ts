import type { NoteIndex } from '../index/note-index.ts';
import { FIELDS, FIRST_PASSAGE_ZONE, placesIn, zoneOf } from '../rank/corpus.ts';
import type { Query } from '../rank/query.ts';
import type { Ranked } from '../rank/score.ts';
import { rarity } from '../rank/weights.ts';
import { topicTerms } from '../text/analyze.ts';

/** A few notes say little about how rare a word is, so rarity is judged as if there were this many more. */
const IMAGINED_NOTES = 50;
/** A note is relevant when it has this share of what the question asks… */
const ENOUGH_SHARE = 0.4;
/** …or, of a long prompt, more than one very rare word's worth in one passage. */
const ENOUGH_RARE_WORDS = 1.3;
/** Notes far below the best one are noise beside it. */
const SHARE_OF_BEST = 0.35;

/** Search always has a best hit. A pack goes into a prompt unasked, so it takes only notes that clear a bar. */
export function relevantOnly(ranked: Ranked[], query: Query, index: NoteIndex): Ranked[] {
  const { corpus } = index;
  const population = corpus.noteCount + IMAGINED_NOTES;
  const words = query.terms
    .filter(({ position, typed }) => position !== undefined && topicTerms(typed).size > 0)
    .map(({ term }) => ({ term, postings: corpus.postings(term) }))
    .map((word) => ({ ...word, worth: rarity(word.postings?.noteCount ?? 0, population) / rarity(1, population) }));
  const total = words.reduce((sum, { worth }) => sum + worth, 0);
  const isRelevant = ({ note, passage, signals }: Ranked): boolean => {
    const present = words
      .map((word) => ({ ...word, zones: placesIn(word.postings, note).map(zoneOf) }))
      .filter(({ zones }) => zones.length > 0);
    const worthIn = (isNear: (zone: number) => boolean): number =>
      present.reduce((sum, { worth, zones }) => sum + (zones.some(isNear) ? worth : 0), 0);
    const title = topicTerms(index.note(note).title);
    const namesIt =
      title.size > 0 &&
      2 * present.filter(({ term }) => title.has(term)).length >= title.size &&
      worthIn((zone) => zone === FIELDS.indexOf('title')) > 0.5;
    const isByMeaning = (signals.synonyms ?? 0) + (signals.embedding ?? 0) > 0;
    return (
      namesIt ||
      isByMeaning ||
      worthIn(() => true) >= ENOUGH_SHARE * total ||
      worthIn((zone) => zone < FIRST_PASSAGE_ZONE || zone === FIRST_PASSAGE_ZONE + passage) >= ENOUGH_RARE_WORDS
    );
  };
  const relevant = total > 0 ? ranked.filter(isRelevant) : [];
  return relevant.filter(({ score }) => score >= SHARE_OF_BEST * (relevant[0]?.score ?? 0));
}
