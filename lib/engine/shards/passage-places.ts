import { lastAtOrBefore, range } from '../../base/lists.ts';
import { hashAt, type Manifest, shardFile } from './format.ts';

/** A passage shard's file, and what the manifest says that it holds. */
export interface PassagePlace {
  file: string;
  note: number;
  first: number;
  lastNote: number;
}

/** The note and passage that each of some neighbouring shards starts with. `endNote` is the first note after them. */
interface Run {
  notes: number[];
  firsts: number[];
  endNote: number;
  nameOf(shard: number): string;
}

function runWith(note: number, { passages: { notes, steps, firsts = [], hashes }, notes: count }: Manifest): Run {
  if (!steps) return { notes, firsts, endNote: count, nameOf: (shard) => hashAt(hashes, shard) };
  const at = lastAtOrBefore(notes.length, (run) => (notes[run] as number) <= note);
  const nameOf = (shard: number): string => `${hashAt(hashes, at)}-${shard}`;
  const run: Run = { notes: [notes[at] as number], firsts: [0], endNote: notes[at + 1] ?? count, nameOf };
  steps[at]?.forEach((step, shard) => {
    run.notes.push((run.notes[shard] as number) + Math.max(step, 0));
    run.firsts.push(step > 0 ? 0 : (run.firsts[shard] as number) - step);
  });
  return run;
}

/** The shards that hold a note's passages from `from` to `to`. */
export function placesOf(manifest: Manifest, note: number, from: number, to: number = from): PassagePlace[] {
  const { notes, firsts, endNote, nameOf } = runWith(note, manifest);
  const shardWith = (passage: number): number =>
    lastAtOrBefore(
      notes.length,
      (shard) => (notes[shard] as number) < note || (notes[shard] === note && (firsts[shard] as number) <= passage),
    );
  return range(shardWith(from), shardWith(to)).map((shard) => {
    const nextNote = notes[shard + 1] ?? endNote;
    // A next shard that starts inside a note shares that note with this one.
    const sharesNote = (firsts[shard + 1] ?? 0) !== 0;
    return {
      file: shardFile('passages', nameOf(shard)),
      note: notes[shard] as number,
      first: firsts[shard] as number,
      lastNote: sharesNote ? nextNote : nextNote - 1,
    };
  });
}
