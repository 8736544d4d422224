import { closeSync, fstatSync, openSync, read, readSync } from 'node:fs';
import { promisify } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { sealed, unsealed } from '../system/checked-file.ts';
import { writeAtomically } from '../system/files.ts';
import type { IndexState } from './note-index.ts';
import type { TreeState } from './tree-state.ts';

export interface SnapshotHead extends IndexState {
  tree: TreeState;
}

/** One file: the length of the head, the head, then the SQLite database. Each part has a checksum. */
export interface Snapshot extends SnapshotHead {
  /** Still being read on another thread, while the tree is compared with the disk. Empty if it is damaged. */
  database: Promise<Buffer | undefined>;
}

const LENGTH_BYTES = 4;

export function readSnapshot(file: string): Snapshot | undefined {
  let descriptor = -1;
  const section = (length: number, position: number): Buffer => {
    const bytes = Buffer.allocUnsafeSlow(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
  };
  try {
    descriptor = openSync(file, 'r');
    const headLength = section(LENGTH_BYTES, 0).readUInt32LE();
    const rest = Buffer.allocUnsafeSlow(fstatSync(descriptor).size - LENGTH_BYTES - headLength);
    const head: SnapshotHead = deserialize(unsealed(section(headLength, LENGTH_BYTES)) as Buffer);
    const database = promisify(read)(descriptor, rest, 0, rest.length, LENGTH_BYTES + headLength)
      .then(
        () => unsealed(rest),
        () => undefined,
      )
      .finally(() => closeSync(descriptor));
    return { ...head, database };
  } catch {
    // Missing, cut short or damaged: the index is rebuilt.
    if (descriptor >= 0) closeSync(descriptor);
    return undefined;
  }
}

export function writeSnapshot(file: string, head: SnapshotHead, database: Uint8Array): void {
  const headParts = sealed(serialize(head));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(headParts.reduce((sum, part) => sum + part.length, 0));
  writeAtomically(file, [length, ...headParts, ...sealed(database)], { private: true });
}
