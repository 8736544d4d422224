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

/** Stores the notes' cards and text, in files of about `limit` bytes. */
export function storePassages(
  notes: PublicNote[],
  cards: NoteCard[],
  limit: number,
  store: ShardStore,
): Manifest['passages'] {
  const directory = { notes: [] as number[], firsts: [] as number[], runs: [] as number[], hashes: '' };
  for (const run of runsOf(notes, limit)) {
    directory.runs.push(directory.notes.length);
    for (const [group] of run) {
      directory.notes.push(group?.note ?? 0);
      directory.firsts.push(group?.first ?? 0);
    }
    directory.hashes += store.addRun(
      'passages',
      run.map((shard) => jsonOf(shard, notes, cards)),
    );
  }
  return directory;
}

/** Each run is a list of shards, and each shard a list of groups. */
function* runsOf(notes: PublicNote[], limit: number): Generator<Group[][]> {
  let run: Group[][] = [];
  let size = 0;
  for (const [note, { path, passages }] of notes.entries()) {
    if (run.length > 0 && isAnchor(path, NOTES_PER_RUN)) {
      yield run;
      run = [];
    }
    for (const [number, end] of passages.ends.entries()) {
      if (run.length === 0 || size >= limit) {
        run.push([]);
        size = 0;
      }
      const shard = run.at(-1) as Group[];
      if (shard.at(-1)?.note !== note) {
        shard.push({ note, first: number, end: number });
        size += CARD_SIZE;
      }
      (shard.at(-1) as Group).end++;
      size += end - (passages.ends[number - 1] ?? 0);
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
