import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { writeAtomically } from '../system/files.ts';

/** Set by the build to a hash of the code that decides what an index holds. */
declare const INDEX_CODE_HASH: string | undefined;
const SEED = crc32(typeof INDEX_CODE_HASH === 'string' ? INDEX_CODE_HASH : 'source');
const CHECKSUM_BYTES = 4;

/** The saved bytes, or nothing if they are missing, damaged or written by other code: the checksum covers all three. */
export function readSnapshot(file: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    const content = bytes.subarray(0, -CHECKSUM_BYTES);
    return crc32(content, SEED) === bytes.readUInt32LE(content.length) ? content : undefined;
  } catch {
    return undefined;
  }
}

export function writeSnapshot(file: string, content: Uint8Array): void {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(content, SEED));
  writeAtomically(file, [content, checksum], { private: true });
}
