import { compareText } from '../../base/fold.ts';
import { overlap } from '../../engine/text/analyze.ts';
import { contradictionBetween, isNegated } from '../../recall/compare/contradictions.ts';
import { claimOf, type Survey } from '../../recall/compare/survey.ts';
import { areInSeries, areSiblings, type Titled, wordsIn } from '../../recall/compare/titles.ts';
import type { PublishSettings } from '../../store/gate/audience.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import { strictnessOf } from '../../store/gate/inherit.ts';
import { hashOf } from '../../store/note/note.ts';
import { fileNameOf, folderOf } from '../../store/note/paths.ts';
import { property, textOf } from '../../store/note/properties.ts';
import { editionOf } from './editions.ts';
import { agreement, likelyPairs, shinglesOf, sketchOf } from './minhash.ts';
import { type DraftProposal, instruction } from './proposal.ts';

const ALIKE = 0.5;
const SHORT_NOTE = 300;
/** A sketch's estimate is rough, so anything near the mark is measured. */
const WORTH_MEASURING = 0.35;
const FEWEST_SHINGLES = 4;
/** One page in this many folders is a translation or a version, kept on purpose. */
const MIRRORS = 3;

/** Two pages may share a long example, and little else. */
function shareOnlyCode(a: Titled, b: Titled): boolean {
  const proseOf = ({ body }: Titled): Set<number> => shinglesOf(body.replace(/^ *```[\s\S]*?^ *```/gm, ''));
  const [ofA, ofB] = [proseOf(a), proseOf(b)];
  return Math.min(ofA.size, ofB.size) >= FEWEST_SHINGLES && overlap(ofA, ofB) < ALIKE - 0.1;
}

interface Page extends Titled {
  /** Where its author publishes it. */
  address?: string;
}

function areDuplicates(a: Page, b: Page): boolean {
  if (areInSeries(a, b)) return false;
  if (a.body === b.body) return true;
  // Two pages that were each given an address of their own are meant to be two.
  if (a.address && b.address && a.address !== b.address) return false;
  if (overlap(shinglesOf(a.body), shinglesOf(b.body)) < ALIKE) return false;
  return !areSiblings(a, b) && !shareOnlyCode(a, b) && !differsInSubstance(a, b);
}

/** Groups of notes that say nearly the same. */
export function duplicateGroups(survey: Survey): SeenNote[][] {
  const notes: SeenNote[] = [];
  const sketches: Uint32Array[] = [];
  const groupOf = new Map<SeenNote, SeenNote[]>();
  // Of equal notes only the first is compared with others. Else ten copies of a pair would make a hundred pairs.
  const groupWithText = new Map<string, SeenNote[]>();
  survey.knowledge.forEach((note, done) => {
    survey.store.progress('Comparing', done + 1, survey.knowledge.length);
    // Steps that tidy drew from a note repeat it on purpose.
    if (note.type === 'procedure' && note.author === 'tidy') return;
    const claim = claimOf(survey, note);
    const text = hashOf(`${note.title}\0${claim}`);
    const equals = groupWithText.get(text);
    if (equals) {
      equals.push(note);
      groupOf.set(equals[0] as SeenNote, equals);
      return;
    }
    const shingles = shinglesOf(claim);
    if (shingles.size < FEWEST_SHINGLES) return;
    groupWithText.set(text, [note]);
    notes.push(note);
    sketches.push(sketchOf(shingles));
  });
  const pageOf = (note: SeenNote): Page => {
    const properties = survey.view.properties(note);
    const address = textOf(property(properties, 'permalink') ?? property(properties, 'slug'));
    return { title: note.title, body: claimOf(survey, note), address };
  };
  for (const [first, second] of likelyPairs(sketches)) {
    const [a, b] = [notes[first], notes[second]] as [SeenNote, SeenNote];
    const [groupOfA = [a], groupOfB = [b]] = [groupOf.get(a), groupOf.get(b)];
    const estimate = agreement(sketches[first] as Uint32Array, sketches[second] as Uint32Array);
    if (groupOfA === groupOfB || estimate < WORTH_MEASURING || !areDuplicates(pageOf(a), pageOf(b))) continue;
    const joined = [...groupOfA, ...groupOfB];
    for (const member of joined) groupOf.set(member, joined);
  }
  return [...new Set(groupOf.values())].map((group) => group.sort(byStanding));
}

/** In a short note, another number, another name or a "not" is the whole point. */
function differsInSubstance(a: Titled, b: Titled): boolean {
  if (contradictionBetween(a, b)) return true;
  if (Math.max(a.body.length, b.body.length) >= SHORT_NOTE) return false;
  const hasOwn = (pattern: RegExp, own: Titled, other: Titled): boolean => {
    const known = new Set(wordsIn(other.body));
    return wordsIn(own.body.match(pattern)?.join(' ') ?? '').some((word) => !known.has(word));
  };
  const isSwapped = (pattern: RegExp): boolean => hasOwn(pattern, a, b) && hasOwn(pattern, b, a);
  return isSwapped(/\w*\d\w*/g) || isSwapped(/\b[A-Z]\w*/g) || isNegated(a.body) !== isNegated(b.body);
}

/** The note to keep comes first: an approved one, then the oldest. */
function byStanding(a: SeenNote, b: SeenNote): number {
  return (
    Number(Boolean(a.review)) - Number(Boolean(b.review)) ||
    (a.created ?? 0) - (b.created ?? 0) ||
    a.path.length - b.path.length ||
    compareText(a.path, b.path)
  );
}

/** Whether a group is one page in parallel folders, which are kept apart on purpose. */
export function isMirrored(group: SeenNote[]): boolean {
  const editions = new Set(group.map(({ path }) => editionOf(path)));
  if (editions.size === group.length && !editions.has(undefined)) return true;
  const folders = new Set(group.map(({ path }) => path.split('/')[0]));
  const names = new Set(group.map(({ path }) => fileNameOf(folderOf(path)) + fileNameOf(path)));
  return folders.size >= MIRRORS && names.size < group.length;
}

/** The parts of a group that may merge: of one project, equally hidden, and not across translations. */
function mergeableSets(group: SeenNote[], publish?: PublishSettings): SeenNote[][] {
  const spansEditions = new Set(group.flatMap(({ path }) => editionOf(path) ?? [])).size > 1;
  const placeOf = (note: SeenNote): string =>
    JSON.stringify([note.project, strictnessOf(note, publish), spansEditions && editionOf(note.path)]);
  return [...new Set(group.map(placeOf))].map((place) => group.filter((note) => placeOf(note) === place));
}

/** A merge for each set of duplicates that belong together. */
export function mergeProposals(groups: SeenNote[][], publish?: PublishSettings): DraftProposal[] {
  return groups
    .flatMap((group) => mergeableSets(group, publish))
    .filter((notes) => notes.length > 1)
    .map((notes) =>
      instruction(
        { kind: 'duplicate', paths: notes.map(({ path }) => path), reason: 'These notes say nearly the same.' },
        'merge',
        `Merge into ${notes[0]?.title}`,
      ),
    );
}
