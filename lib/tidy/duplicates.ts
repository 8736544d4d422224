import type { IndexedNote, NoteIndex } from '../index/note-index.ts';
import { fileNameOf, folderOf } from '../note/paths.ts';
import { FIRST_PASSAGE_ZONE, placesIn, zoneOf } from '../rank/corpus.ts';
import { overlap, tokenize } from '../text/analyze.ts';
import { compareText } from '../text/fold.ts';
import { contradictionBetween } from './contradictions.ts';
import { agreement, likelyPairs, shinglesOf, sketchOf } from './minhash.ts';
import { type DraftProposal, instruction } from './proposal.ts';
import { claimOf, type Survey } from './survey.ts';

const ALIKE = 0.55;
/** A sketch's estimate is rough, so anything near the mark is measured. */
const WORTH_MEASURING = 0.4;
const FEWEST_SHINGLES = 4;
/** One page in this many folders is a translation or a version, kept on purpose. */
const MIRRORS = 3;

/** Two pages from one mould, such as `sin` and `cos`: a word of one's title runs through it and not through the other. */
function areSiblings(a: IndexedNote, b: IndexedNote, { corpus }: NoteIndex): boolean {
  const titleTerms = ({ title }: IndexedNote): string[] => tokenize(title).map(({ term }) => term);
  const [ofA, ofB] = [titleTerms(a), titleTerms(b)];
  const inBody = (term: string, { number }: IndexedNote): number =>
    placesIn(corpus.postings(term), number).filter((place) => zoneOf(place) >= FIRST_PASSAGE_ZONE).length;
  const marks = (own: IndexedNote, terms: string[], other: IndexedNote, others: string[]): boolean =>
    terms.some((term) => !others.includes(term) && inBody(term, own) > 1.5 * inBody(term, other) + 0.5);
  return marks(a, ofA, b, ofB) && marks(b, ofB, a, ofA);
}

/** Groups of notes that say nearly the same. */
export function duplicateGroups(survey: Survey): IndexedNote[][] {
  const { index } = survey.view;
  const notes: IndexedNote[] = [];
  const sketches: Uint32Array[] = [];
  survey.knowledge.forEach((note, done) => {
    survey.store.progress('Comparing', done + 1, survey.knowledge.length);
    const shingles = shinglesOf(claimOf(survey, note));
    if (shingles.size < FEWEST_SHINGLES) return;
    notes.push(note);
    sketches.push(sketchOf(shingles));
  });
  const groupOf = new Map<IndexedNote, IndexedNote[]>();
  for (const [first, second] of likelyPairs(sketches)) {
    const [a, b] = [notes[first], notes[second]] as [IndexedNote, IndexedNote];
    const [groupOfA = [a], groupOfB = [b]] = [groupOf.get(a), groupOf.get(b)];
    const estimate = agreement(sketches[first] as Uint32Array, sketches[second] as Uint32Array);
    if (groupOfA === groupOfB || estimate < WORTH_MEASURING || areSiblings(a, b, index)) continue;
    const [textOfA, textOfB] = [claimOf(survey, a), claimOf(survey, b)];
    if (
      textOfA !== textOfB &&
      (overlap(shinglesOf(textOfA), shinglesOf(textOfB)) < ALIKE || differsInSubstance(a, textOfA, b, textOfB))
    )
      continue;
    const joined = [...groupOfA, ...groupOfB];
    for (const member of joined) groupOf.set(member, joined);
  }
  return [...new Set(groupOf.values())].map((group) => group.sort(byStanding));
}

/** In a short note, one other number or a "not" is the whole point. */
function differsInSubstance(a: IndexedNote, textOfA: string, b: IndexedNote, textOfB: string): boolean {
  const numbersIn = (text: string): string => (text.length < 300 ? String(text.match(/\d+/g)) : '');
  return (
    contradictionBetween({ title: a.title, body: textOfA }, { title: b.title, body: textOfB }) !== undefined ||
    (textOfA.length < 300 && textOfB.length < 300 && numbersIn(textOfA) !== numbersIn(textOfB))
  );
}

/** The note to keep comes first: an approved one, then the oldest. */
function byStanding(a: IndexedNote, b: IndexedNote): number {
  return (
    Number(Boolean(a.review)) - Number(Boolean(b.review)) ||
    (a.created ?? 0) - (b.created ?? 0) ||
    a.path.length - b.path.length ||
    compareText(a.path, b.path)
  );
}

export function isMirrored(group: IndexedNote[]): boolean {
  const folders = new Set(group.map(({ path }) => path.split('/')[0]));
  const names = new Set(group.map(({ path }) => fileNameOf(folderOf(path)) + fileNameOf(path)));
  return folders.size >= MIRRORS && names.size < group.length;
}

/** A merge for each set of duplicates that share a project and are equally private. */
export function mergeProposals(groups: IndexedNote[][]): DraftProposal[] {
  const placeOf = ({ project, private: isPrivate }: IndexedNote): string => `${project} ${isPrivate}`;
  const sets = groups.flatMap((group) =>
    [...new Set(group.map(placeOf))].map((place) => group.filter((note) => placeOf(note) === place)),
  );
  return sets
    .filter((notes) => notes.length > 1)
    .map((notes) =>
      instruction(
        { kind: 'duplicate', paths: notes.map(({ path }) => path), reason: 'These notes say nearly the same.' },
        'merge',
        `Merge into ${notes[0]?.title}`,
      ),
    );
}
