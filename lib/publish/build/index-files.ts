import { type Columns, INDEX_FORMAT, MANIFEST_FILE, type Manifest, type NoteCard } from '../../engine/shards/format.ts';
import type { PackedTerm } from './list-writer.ts';
import type { OutputFile } from './output.ts';
import { storePassages } from './passage-files.ts';
import type { PublicNote } from './prepare.ts';
import { ShardStore } from './shard-store.ts';
import { storeTerms } from './term-files.ts';

/** Bytes per shard. Smaller ones make an answer lighter, and the manifest and the number of files larger. */
const SHARD_SIZES = { terms: 8000, passages: 12_000 };
export type ShardSizes = typeof SHARD_SIZES;
/** With more text than this, shards double in size until their number suits a static host. */
const MOST_BYTES = 100_000_000;

const COLUMNS: (keyof Columns)[] = ['path', 'title', 'type', 'tags', 'url', 'id', 'project', 'date'];

function sizesFor(notes: PublicNote[]): ShardSizes {
  const bytes = notes.reduce((sum, { passages }) => sum + passages.bytes.length, 0);
  const scale = 2 ** Math.max(0, Math.ceil(Math.log2(bytes / MOST_BYTES)));
  return { terms: scale * SHARD_SIZES.terms, passages: scale * SHARD_SIZES.passages };
}

/** The shards, each named by the hash of its content, and last the manifest that names them. */
export function indexFiles(
  about: Pick<Manifest, 'title' | 'synonyms'>,
  notes: PublicNote[],
  terms: PackedTerm[],
  cards: NoteCard[],
  sizes: ShardSizes = sizesFor(notes),
): OutputFile[] {
  const store = new ShardStore();
  const columnOf = (key: keyof Columns): unknown[] => cards.map((card) => card[key] ?? null);
  const columns = Object.fromEntries(COLUMNS.map((key) => [key, store.add('columns', columnOf(key))]));
  const manifest: Manifest = {
    format: INDEX_FORMAT,
    ...about,
    notes: notes.length,
    ...storeTerms(terms, notes.length, sizes.terms, store),
    passages: storePassages(notes, cards, sizes.passages, store),
    columns: columns as Manifest['columns'],
  };
  return [...store.files, [MANIFEST_FILE, Buffer.from(JSON.stringify(manifest))]];
}

/** The same index as one file. */
export function asSingleFile(files: OutputFile[]): OutputFile {
  const manifest = String(files.at(-1)?.[1]);
  const shards = files.slice(0, -1).map(([name, content]) => `${JSON.stringify(name)}:${content}`);
  return ['index.json', Buffer.from(`${manifest.slice(0, -1)},"shards":{${shards.join(',')}}}`)];
}
