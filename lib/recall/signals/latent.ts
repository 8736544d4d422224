import { statSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { compareText } from '../../base/fold.ts';
import type { Postings } from '../../engine/rank/corpus.ts';
import { rarity } from '../../engine/rank/weights.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import type { Store } from '../../store/store.ts';
import { readChecked, writeChecked } from '../../store/system/checked-file.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { addProjection, type Column, fitBasis, timesGram } from './latent-fit.ts';
import type { Evidence, Signal } from './signal.ts';
import { corpusGain, gainOf, termVector } from './topic.ts';

/** A row for each note as it was at the fit. Terms need none: their postings place them among the notes. */
interface Model {
  hashes: string[];
  /** The length of each note's term vector. */
  lengths: Float32Array;
  basis: Float32Array;
  places: Float32Array;
}

const SHARE = 0.8;
const DIMENSIONS = 100;
const FEWEST_NOTES = 500;
/** A note that is newer than the fit is placed by this many of its terms. */
const FOLD_IN_TERMS = 25;
const MOST_ROWS = 20_000;
/** A fit is due again when this share of the notes is new to it. */
const STALE_SHARE = 0.2;

const modelFile = (store: Store): string => join(cacheFolderOf(store.root), 'latent');
let loaded: { stamp: string; model?: Model; rows: WeakMap<object, Map<number, number>> } | undefined;

/** The saved model, and the row of each note that has not changed since. */
function modelFor(store: Store, index: NoteIndex): { model: Model; rows: Map<number, number> } | undefined {
  const stats = statSync(modelFile(store), { throwIfNoEntry: false });
  if (!stats) return undefined;
  const stamp = `${store.root} ${stats.mtimeMs}`;
  if (loaded?.stamp !== stamp) {
    const bytes = readChecked(modelFile(store));
    loaded = { stamp, model: bytes && deserialize(bytes), rows: new WeakMap() };
  }
  const { model } = loaded;
  if (!model) return undefined;
  let rows = loaded.rows.get(index.corpus);
  if (!rows) {
    const byHash = new Map(model.hashes.map((hash, row) => [hash, row]));
    rows = new Map(
      index
        .hashes()
        .flatMap(([note, hash]): [number, number][] => (byHash.has(hash) ? [[note, byHash.get(hash) as number]] : [])),
    );
    loaded.rows.set(index.corpus, rows);
  }
  return { model, rows };
}

function columnOf(
  postings: Postings,
  noteCount: number,
  rowOf: Map<number, number>,
  lengths?: Float32Array,
): Column & { values: number[] } {
  const worth = rarity(postings.noteCount, noteCount);
  const column = { rows: [] as number[], values: [] as number[] };
  const { notes, weights } = postings;
  for (let at = 0; at < notes.length; at++) {
    const row = rowOf.get(notes[at] as number);
    if (row === undefined) continue;
    column.rows.push(row);
    column.values.push(((weights[at] as number) * worth) / (lengths?.[row] || 1));
  }
  return column;
}

export function latentState(store: Store, index: NoteIndex): 'due' | 'current' | 'not needed' {
  const { noteCount } = index.corpus;
  if (noteCount < FEWEST_NOTES || index.derived(corpusGain) === 0) return 'not needed';
  return (modelFor(store, index)?.rows.size ?? 0) >= Math.min(noteCount, MOST_ROWS) * (1 - STALE_SHARE)
    ? 'current'
    : 'due';
}

/** In place. Returns the length that each row had. */
function scaleRowsToUnitLength(columns: (Column & { values: number[] })[], rowCount: number): Float32Array {
  const squares = new Float32Array(rowCount);
  for (const { rows, values } of columns)
    for (const [at, value] of values.entries()) (squares[rows[at] as number] as number) += value ** 2;
  const lengths = squares.map(Math.sqrt);
  for (const column of columns)
    column.values = column.values.map((value, at) => value / (lengths[column.rows[at] as number] as number));
  return lengths;
}

/** Fits the latent dimensions if the vault can gain from them and they are missing or stale. No search calls this. */
export function fitLatent(store: Store, index: NoteIndex): 'fitted' | 'current' | 'not needed' {
  const { corpus, catalog } = index;
  const state = latentState(store, index);
  if (state !== 'due') return state;
  // In the order of their hashes, the first notes are a fair sample, and the same one on every machine.
  const notes = index
    .hashes()
    .filter(([note]) => catalog.isInUse(note))
    .sort(([, a], [, b]) => compareText(a, b))
    .slice(0, MOST_ROWS);
  const rowOf = new Map(notes.map(([note], row) => [note, row]));
  const columns = corpus
    .termsStartingWith('')
    .sort()
    .flatMap((term) => {
      const postings = /[-_.]/.test(term) ? undefined : corpus.postings(term);
      return postings && postings.noteCount > 1 && postings.noteCount < corpus.noteCount / 2
        ? [columnOf(postings, corpus.noteCount, rowOf)]
        : [];
    });
  const lengths = scaleRowsToUnitLength(columns, notes.length);
  const basis = fitBasis(columns, notes.length, DIMENSIONS);
  const model: Model = {
    hashes: notes.map(([, hash]) => hash),
    lengths,
    basis,
    places: timesGram(columns, basis, DIMENSIONS),
  };
  writeChecked(modelFile(store), serialize(model));
  return 'fitted';
}

function cosine(a: Float32Array, b: Float32Array): number {
  let [product, squaresOfA, squaresOfB] = [0, 0, 0];
  for (let k = 0; k < a.length; k++) {
    product += (a[k] as number) * (b[k] as number);
    squaresOfA += (a[k] as number) ** 2;
    squaresOfB += (b[k] as number) ** 2;
  }
  return product / (Math.sqrt(squaresOfA * squaresOfB) || 1);
}

/** How near each leader is to the question in the latent dimensions. A note that is new to them folds in by its terms. */
export const latent: Signal = (evidence: Evidence) => {
  const { store, leaders, clauses, top } = evidence;
  const { index } = evidence.view;
  const gain = gainOf(evidence);
  const fitted = gain > 0 ? modelFor(store, index) : undefined;
  if (!fitted) return new Map();
  const { model, rows } = fitted;
  const placeOf = (terms: [term: string, weight: number][]): Float32Array => {
    const place = new Float32Array(DIMENSIONS);
    for (const [term, weight] of terms) {
      const postings = index.corpus.postings(term);
      if (postings)
        addProjection(place, columnOf(postings, index.corpus.noteCount, rows, model.lengths), model.basis, weight);
    }
    return place;
  };
  const asked = placeOf(clauses.map(({ terms, worth }) => [terms[0] ?? '', worth]));
  const strongestTerms = (note: number): [string, number][] =>
    [...termVector(evidence, note)].sort((a, b) => b[1] - a[1]).slice(0, FOLD_IN_TERMS);
  return new Map(
    leaders.map(({ note }) => {
      const row = rows.get(note);
      const place =
        row === undefined
          ? placeOf(strongestTerms(note))
          : model.places.subarray(row * DIMENSIONS, (row + 1) * DIMENSIONS);
      return [note, gain * SHARE * top * Math.max(0, cosine(asked, place))];
    }),
  );
};
