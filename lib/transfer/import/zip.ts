import { Readable } from 'node:stream';
import { type Entry, getFileNameLowLevel, open, type ZipFile } from 'yauzl';
import { SheafError } from '../../base/errors.ts';

export const DEFAULT_MAX_BYTES = 2 * 1024 ** 3;
const FILE_TYPE_MASK = 0o170000;
const SYMLINK = 0o120000;

export interface ZipEntry {
  /** As the archive gives it, with `/`. It may say anything, so it is no safe path. */
  name: string;
  /** Read the stream before asking for the next entry. */
  open(): Promise<Readable>;
}

/** The files of an archive, one at a time. What is really unpacked counts against `maxBytes`, whatever headers say. */
export async function* zipEntries(file: string, maxBytes: number = DEFAULT_MAX_BYTES): AsyncIterable<ZipEntry> {
  const zip = await openZip(file);
  let unpacked = 0;

  async function* counted(stream: Readable): AsyncIterable<Buffer> {
    for await (const chunk of stream) {
      unpacked += chunk.length;
      if (unpacked > maxBytes) {
        const cure = 'If you trust it, raise the cap with --max-bytes.';
        throw new SheafError('too_large', `${file} unpacks to more than --max-bytes (${maxBytes}).`, cure);
      }
      yield chunk;
    }
  }

  try {
    for (let entry = await nextEntry(zip, file); entry; entry = await nextEntry(zip, file)) {
      const current = entry;
      const name = getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
      const isSymlink = ((entry.externalFileAttributes >>> 16) & FILE_TYPE_MASK) === SYMLINK;
      if (name.endsWith('/') || isSymlink) continue;
      yield { name, open: async () => Readable.from(counted(await streamOf(zip, current)), { objectMode: false }) };
    }
  } finally {
    zip.close();
  }
}

function damaged(file: string, error: Error): SheafError {
  return new SheafError('usage', `${file} cannot be read as a zip: ${error.message}`, 'Download or export it again.');
}

function openZip(file: string): Promise<ZipFile> {
  // When yauzl decodes names itself, one that it dislikes ends the whole archive.
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  return new Promise((resolve, reject) => {
    open(file, options, (error, zip) => (error ? reject(damaged(file, error)) : resolve(zip)));
  });
}

function nextEntry(zip: ZipFile, file: string): Promise<Entry | undefined> {
  return new Promise((resolve, reject) => {
    for (const event of ['entry', 'end', 'error']) zip.removeAllListeners(event);
    zip.on('entry', resolve);
    zip.on('end', () => resolve(undefined));
    zip.on('error', (error: Error) => reject(damaged(file, error)));
    zip.readEntry();
  });
}

function streamOf(zip: ZipFile, entry: Entry): Promise<Readable> {
  return new Promise((resolve, reject) => {
    zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream)));
  });
}
