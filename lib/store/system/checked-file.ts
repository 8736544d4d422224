import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { writeAtomically } from './files.ts';

/** Set by the build to a hash of the code that decides what the cache holds. */
declare const CACHE_CODE_HASH: string | undefined;
const CODE_VERSION = typeof CACHE_CODE_HASH === 'string' ? CACHE_CODE_HASH : 'source';
const CHECKSUM_BYTES = 4;

/** The content and its checksum, as parts to write. */
export function sealed(content: Uint8Array, version: string = CODE_VERSION): Uint8Array[] {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(content, crc32(version)));
  return [content, checksum];
}

/** The content, or nothing if it is damaged or was written by other code: the checksum covers both. */
export function unsealed(bytes: Buffer, version: string = CODE_VERSION): Buffer | undefined {
  const content = bytes.subarray(0, -CHECKSUM_BYTES);
  return content.length > 0 && crc32(content, crc32(version)) === bytes.readUInt32LE(content.length)
    ? content
    : undefined;
}

export function readChecked(file: string, version?: string): Buffer | undefined {
  try {
    return unsealed(readFileSync(file), version);
  } catch {
    return undefined;
  }
}

export function writeChecked(file: string, content: Uint8Array, version?: string): void {
  writeAtomically(file, sealed(content, version), { private: true });
}
