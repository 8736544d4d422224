import { crc32 } from 'node:zlib';
import { HASH_LENGTH, shardFile } from '../../engine/shards/format.ts';
import { hashOf } from '../../store/note/note.ts';

type Kind = Parameters<typeof shardFile>[0];

/** Files that are named by the hash of their content, so that no cache can serve an old one. */
export class ShardStore {
  readonly files: Map<string, Buffer> = new Map();

  /** Gives the hash. */
  add(kind: Kind, shard: unknown): string {
    const bytes = Buffer.from(JSON.stringify(shard));
    const hash = hashOf(bytes).slice(0, HASH_LENGTH);
    this.files.set(shardFile(kind, hash), bytes);
    return hash;
  }

  /** Numbers the shards under one hash of them all, and gives that. */
  addRun(kind: Kind, contents: Buffer[]): string {
    const hash = hashOf(contents.map((bytes) => hashOf(bytes)).join()).slice(0, HASH_LENGTH);
    for (const [number, bytes] of contents.entries()) this.files.set(shardFile(kind, `${hash}-${number}`), bytes);
    return hash;
  }
}

/**
 * True for about one name in `every`. Shards always start anew at these, so that when an edit makes one of them
 * overflow, the others do not all shift.
 */
export function isAnchor(name: string, every: number): boolean {
  return crc32(name) % every === 0;
}
