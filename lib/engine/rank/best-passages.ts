import { bestPlaces, type Clause } from './clauses.ts';
import { FIRST_PASSAGE_ZONE, zoneOf } from './corpus.ts';
import { readClosely } from './passages.ts';
import type { Ranked } from './score.ts';
import { rarity } from './weights.ts';

export interface RankedPassage {
  note: number;
  passage: number;
  /** At most 1. */
  score: number;
}

/** An answer often runs on into the next passage, or has its subject in the one before. */
const NEIGHBOUR_SHARE = 0.25;
/** What the title, the tags or the path says holds for every passage, by this share. */
const NAME_SHARE = 0.5;

/** The passages of these notes that hold something of the query, the best first, wherever they are. */
export function bestPassages(notes: Ranked[], clauses: Clause[]): RankedPassage[] {
  const weighed = weighedByPassages(notes, clauses);
  const scoresOfNotes = notes.map(({ note }) => passageScores(weighed, note));
  const bestPassage = scoresOfNotes.flat().reduce((a, b) => Math.max(a, b), 0);
  const bestNote = Math.max(...notes.map(({ score }) => score));
  const passages = notes.flatMap(({ note, passage: chosen, score: ofNote }, at) => {
    const scores = scoresOfNotes[at] as number[];
    const scale = ofNote / bestNote || 1;
    const matching = scores
      .map((score, passage) => ({ note, passage, score: (scale * score) / bestPassage }))
      .filter(({ score }) => score > 0);
    // A note may be found by its title, its time or its meaning alone.
    return scores[chosen] ? matching : [{ note, passage: chosen, score: scale }, ...matching];
  });
  return passages.sort((a, b) => b.score - a.score);
}

function passageScores(clauses: Clause[], note: number): number[] {
  const { zoneScores } = readClosely(clauses, note);
  const ofName = NAME_SHARE * Math.max(0, ...zoneScores.slice(0, FIRST_PASSAGE_ZONE));
  const own = zoneScores.slice(FIRST_PASSAGE_ZONE);
  const ofNeighbours = (at: number): number => NEIGHBOUR_SHARE * Math.max(own[at - 1] ?? 0, own[at + 1] ?? 0);
  return own.map((score, at) => (score > 0 ? score + ofNeighbours(at) + ofName : 0));
}

/** A word that every note has may still mark few of their passages, so that rarity adds to each clause's worth. */
function weighedByPassages(notes: Ranked[], clauses: Clause[]): Clause[] {
  const lastZones = notes.map(() => FIRST_PASSAGE_ZONE);
  const counts = clauses.map((clause) =>
    notes.reduce((sum, { note }, at) => {
      const zones = clause.isReadClosely ? bestPlaces(clause, note).places.map(zoneOf) : [];
      lastZones[at] = Math.max(lastZones[at] as number, zones.at(-1) ?? 0);
      return sum + new Set(zones).size;
    }, 0),
  );
  const passageCount = lastZones.reduce((sum, zone) => sum + zone - FIRST_PASSAGE_ZONE + 1, 0);
  return clauses.map((clause, at) => ({
    ...clause,
    worth: clause.worth + (clause.asked?.weight ?? 1) * rarity(counts[at] as number, passageCount),
  }));
}
