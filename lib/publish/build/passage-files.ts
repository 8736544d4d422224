import type { Manifest, NoteCard } from '../../engine/shards/format.ts';
import type { PublicNote } from './prepare.ts';
import { isAnchor, type ShardStore } from './shard-store.ts';

const NOTES_PER_RUN = 100;
/** About the bytes of a card. */
const CARD_SIZE = 200;

/** Some passages of a note, from `first` to before `end`. */
interface Group {
  note: number;
  first: number;
  end: number;
}

/** Stores the notes' cards and text, in files of up to about `limit` bytes. */
export function storePassages(
  notes: PublicNote[],
  cards: NoteCard[],
  limit: number,
  store: ShardStore,
): Manifest['passages'] {
  const directory = { notes: [] as number[], steps: [] as number[][], hashes: '' };
  for (const run of runsOf(notes, limit)) {
    const starts = run.map(([group]) => group as Group);
    directory.notes.push((starts[0] as Group).note);
    directory.steps.push(starts.slice(1).map((start, at) => stepBetween(starts[at] as Group, start)));
    directory.hashes += store.addRun(
      'passages',
      run.map((shard) => jsonOf(shard, notes, cards)),
    );
  }
  return directory;
}

function stepBetween(from: Group, to: Group): number {
  return to.note > from.note ? to.note - from.note : from.first - to.first;
}

/** Each run is a list of shards, and each shard a list of groups. Only a note that fills a shard is divided. */
function* runsOf(notes: PublicNote[], limit: number): Generator<Group[][]> {
  let run: Group[][] = [];
  let size = 0;
  for (const [note, { path, passages }] of notes.entries()) {
    if (run.length > 0 && isAnchor(path, NOTES_PER_RUN)) {
      yield run;
      run = [];
    }
    for (const [number, end] of passages.ends.entries()) {
      const passageSize = end - (passages.ends[number - 1] ?? 0);
      const coming = number === 0 ? CARD_SIZE + passages.bytes.length : passageSize;
      if (run.length === 0 || size + coming > limit) {
        run.push([]);
        size = 0;
      }
      const shard = run.at(-1) as Group[];
      if (shard.at(-1)?.note !== note) {
        shard.push({ note, first: number, end: number });
        size += CARD_SIZE;
      }
      (shard.at(-1) as Group).end++;
      size += passageSize;
    }
  }
  if (run.length > 0) yield run;
}

/** The JSON of a `PassageShard`. */
function jsonOf(shard: Group[], notes: PublicNote[], cards: NoteCard[]): Buffer {
  const pieces = shard.flatMap(({ note, first, end }, at) => {
    const { bytes, ends } = (notes[note] as PublicNote).passages;
    const head = `${at === 0 ? '[' : ']},'}{"first":${first},"card":${JSON.stringify(cards[note])},"passages":[`;
    return [Buffer.from(head), bytes.subarray(ends[first - 1] ?? 0, (ends[end - 1] as number) - ','.length)];
  });
  return Buffer.concat([...pieces, Buffer.from(']}]')]);
}
