import type { Manifest, NoteCard, PassageShard } from '../../engine/shards/format.ts';
import type { PublicNote } from './prepare.ts';
import { isAnchor, type ShardStore } from './shard-store.ts';

const NOTES_PER_RUN = 100;
/** About the characters of a card. */
const CARD_SIZE = 200;

/** Stores the notes' cards and text, in files of about `limit` characters. */
export function storePassages(
  notes: PublicNote[],
  cards: NoteCard[],
  limit: number,
  store: ShardStore,
): Manifest['passages'] {
  const directory = { notes: [] as number[], firsts: [] as number[], runs: [] as number[], hashes: '' };
  let run: PassageShard[] = [];
  let size = 0;
  const closeRun = (): void => {
    if (run.length === 0) return;
    directory.runs.push(directory.notes.length - run.length);
    directory.hashes += store.addRun('passages', run);
    run = [];
  };
  for (const [note, { path, passages }] of notes.entries()) {
    if (isAnchor(path, NOTES_PER_RUN)) closeRun();
    // A note without a body still needs its card.
    for (const [number, passage] of (passages.length > 0 ? passages : [['', '', ''] as const]).entries()) {
      const startsShard = run.length === 0 || size >= limit;
      if (startsShard) {
        run.push([]);
        directory.notes.push(note);
        directory.firsts.push(number);
        size = 0;
      }
      const shard = run.at(-1) as PassageShard;
      if (startsShard || number === 0) {
        shard.push({ first: number, card: cards[note] as NoteCard, passages: [] });
        size += CARD_SIZE;
      }
      shard.at(-1)?.passages.push([...passage]);
      size += passage[2].length;
    }
  }
  closeRun();
  return directory;
}
