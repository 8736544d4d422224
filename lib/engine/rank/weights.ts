import { FIELDS, type Field } from './corpus.ts';

/** What one occurrence in each field is worth, against one in the body. */
const FIELD_BOOSTS: Record<Field, number> = {
  title: 2,
  aliases: 2,
  headings: 1,
  tags: 2,
  path: 1,
  properties: 1,
  body: 1,
};
const BOOSTS = FIELDS.map((field) => FIELD_BOOSTS[field]);
const SATURATION = 1.6;
const LENGTH_PENALTY = 0.8;
/** The part of a term's weight that only a title or an alias can earn, however often the body repeats the term. */
const NAME_SHARE = 0.25;
const NAME_FIELDS = FIELDS.indexOf('aliases') + 1;

/** Weights are whole numbers up to this, so that a published index can store exactly what is scored locally. */
export const FULL_WEIGHT = 63;

/** BM25F: how strongly a note is about a term, from its count in each field and the lengths from `firstLength` on. */
export function termWeight(
  counts: ArrayLike<number>,
  lengths: ArrayLike<number>,
  firstLength: number,
  averages: ArrayLike<number>,
): number {
  let frequency = 0;
  let name = 0;
  for (let field = 0; field < BOOSTS.length; field++) {
    const count = counts[field] as number;
    if (count === 0) continue;
    const relativeLength = (lengths[firstLength + field] as number) / (averages[field] as number);
    const normalised = count / (1 - LENGTH_PENALTY + LENGTH_PENALTY * relativeLength);
    frequency += (BOOSTS[field] as number) * normalised;
    if (field < NAME_FIELDS) name += normalised;
  }
  const anywhere = frequency / (frequency + SATURATION);
  const inName = name / (name + 1);
  return Math.ceil(FULL_WEIGHT * ((1 - NAME_SHARE) * anywhere + NAME_SHARE * inName));
}

/**
 * The mean length of each field, over the notes that have it. Two digits are enough, and so one edit seldom changes
 * the weights in other notes, which would rewrite every file of a published index.
 */
export function averageLengths(
  notes: Iterable<number>,
  lengthOf: (note: number, field: number) => number,
): Float64Array {
  const totals = new Float64Array(FIELDS.length);
  const counts = new Float64Array(FIELDS.length);
  for (const note of notes) {
    for (let field = 0; field < FIELDS.length; field++) {
      const length = lengthOf(note, field);
      totals[field] = (totals[field] as number) + length;
      if (length > 0) counts[field] = (counts[field] as number) + 1;
    }
  }
  return totals.map((total, field) => Number((total / (counts[field] as number) || 1).toPrecision(2)));
}

/** BM25's inverse document frequency: rare terms tell more. */
export function rarity(notesWithTerm: number, noteCount: number): number {
  const withTerm = Math.max(1, notesWithTerm);
  return Math.log(1 + (Math.max(noteCount, withTerm) - withTerm + 0.5) / (withTerm + 0.5));
}
