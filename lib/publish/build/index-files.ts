import {
  type Columns,
  HASH_LENGTH,
  INDEX_FORMAT,
  MANIFEST_FILE,
  type Manifest,
  type NoteCard,
  type PassageShard,
  shardFile,
  type TermShard,
} from '../../engine/shards/format.ts';
import { hashOf } from '../../store/note/note.ts';
import type { OutputFile } from './output.ts';
import { packedTerms } from './postings.ts';
import type { PublicNote } from './prepare.ts';

/** Characters per shard. Smaller ones make an answer lighter, and the manifest and the number of files larger. */
const SHARD_SIZES = { terms: 16_000, passages: 24_000 };
export type ShardSizes = typeof SHARD_SIZES;

const COLUMNS: (keyof Columns)[] = ['path', 'title', 'type', 'tags', 'url', 'id', 'project', 'date'];

/** The shards, each named by the hash of its content, and last the manifest that names them. */
export function indexFiles(
  about: Pick<Manifest, 'title' | 'synonyms'>,
  notes: PublicNote[],
  cards: NoteCard[],
  sizes: ShardSizes = SHARD_SIZES,
): OutputFile[] {
  const files = new Map<string, Buffer>();
  const store = (kind: Parameters<typeof shardFile>[0], shard: unknown): string => {
    const bytes = Buffer.from(JSON.stringify(shard));
    const hash = hashOf(bytes).slice(0, HASH_LENGTH);
    files.set(shardFile(kind, hash), bytes);
    return hash;
  };
  const columns = Object.fromEntries(
    COLUMNS.map((key) => [
      key,
      store(
        'columns',
        cards.map((card) => card[key] ?? null),
      ),
    ]),
  );
  const manifest: Manifest = {
    format: INDEX_FORMAT,
    ...about,
    notes: notes.length,
    terms: { firsts: [], hashes: '' },
    passages: { notes: [], firsts: [], hashes: '' },
    columns: columns as Manifest['columns'],
  };
  for (const shard of termShards(notes, sizes.terms)) {
    manifest.terms.firsts.push(shard.terms[0] ?? '');
    manifest.terms.hashes += store('terms', shard);
  }
  for (const shard of passageShards(notes, cards, sizes.passages)) {
    manifest.passages.notes.push(shard[0]?.note ?? 0);
    manifest.passages.firsts.push(shard[0]?.first ?? 0);
    manifest.passages.hashes += store('passages', shard);
  }
  return [...files, [MANIFEST_FILE, Buffer.from(JSON.stringify(manifest))]];
}

/** A common term gets a shard of its own, so that a rare neighbour does not pay for it. */
function* termShards(notes: PublicNote[], limit: number): Generator<TermShard> {
  let shard: TermShard = { terms: [], notes: [], places: [] };
  let size = 0;
  for (const packed of packedTerms(notes.map(({ fields }) => fields))) {
    const added = packed.term.length + packed.notes.length + packed.places.length + 9;
    if (size > 0 && size + added > limit) {
      yield shard;
      [shard, size] = [{ terms: [], notes: [], places: [] }, 0];
    }
    shard.terms.push(packed.term);
    shard.notes.push(packed.notes);
    shard.places.push(packed.places);
    size += added;
  }
  if (size > 0) yield shard;
}

function* passageShards(notes: PublicNote[], cards: NoteCard[], limit: number): Generator<PassageShard> {
  let shard: PassageShard = [];
  let size = 0;
  for (const [note, { passages }] of notes.entries()) {
    // A note without a body still needs its card.
    for (const [number, passage] of (passages.length > 0 ? passages : [['', '', ''] as const]).entries()) {
      if (size >= limit) {
        yield shard;
        [shard, size] = [[], 0];
      }
      if (shard.at(-1)?.note !== note) {
        shard.push({ note, first: number, card: cards[note] as NoteCard, passages: [] });
        size += 200;
      }
      shard.at(-1)?.passages.push([...passage]);
      size += passage[2].length;
    }
  }
  if (shard.length > 0) yield shard;
}

/** The same index as one file. */
export function asSingleFile(files: OutputFile[]): OutputFile {
  const manifest = String(files.at(-1)?.[1]);
  const shards = files.slice(0, -1).map(([name, content]) => `${JSON.stringify(name)}:${content}`);
  return ['index.json', Buffer.from(`${manifest.slice(0, -1)},"shards":{${shards.join(',')}}}`)];
}
