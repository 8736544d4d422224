import { FIELDS, type Field } from './corpus.ts';

const T = (name: string, value: number): number => Number(globalThis.process?.env[`T_${name}`] ?? value);
export const TUNE = T;
/** What one occurrence in each field is worth, against one in the body. */
const FIELD_BOOSTS: Record<Field, number> = {
  title: T('title', 3),
  aliases: T('aliases', 3),
  headings: T('headings', 1),
  tags: 2,
  path: T('path', 1),
  properties: T('props', 1),
  body: 1,
};
const BOOSTS = FIELDS.map((field) => FIELD_BOOSTS[field]);
const SATURATION = T('k', 1.6);
const LENGTH_PENALTY = T('b', 0.75);
const NAME = T('name', 0);

/** Weights are whole numbers up to this, so that a published index can store exactly what is scored locally. */
export const FULL_WEIGHT = 63;

/** BM25F: how strongly a note is about a term, from the term's count in each field and the fields' lengths. */
export function termWeight(counts: ArrayLike<number>, lengths: ArrayLike<number>, averages: ArrayLike<number>): number {
  let frequency = 0;
  let name = 0;
  for (let field = 0; field < BOOSTS.length; field++) {
    const count = counts[field] as number;
    if (count === 0) continue;
    const relativeLength = (lengths[field] as number) / (averages[field] as number);
    const normalised = count / (1 - LENGTH_PENALTY + LENGTH_PENALTY * relativeLength);
    frequency += (BOOSTS[field] as number) * normalised;
    if (field < 2) name += normalised;
  }
  return Math.ceil(FULL_WEIGHT * (((1 - NAME) * frequency) / (frequency + SATURATION) + (NAME * name) / (name + 1)));
}

/** BM25's inverse document frequency: rare terms tell more. */
export function rarity(notesWithTerm: number, noteCount: number): number {
  const withTerm = Math.max(1, notesWithTerm);
  return Math.log(1 + (Math.max(noteCount, withTerm) - withTerm + 0.5) / (withTerm + 0.5));
}
