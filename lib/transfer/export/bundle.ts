import { once } from 'node:events';
import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { FORMAT_VERSION, MANIFEST } from './format.ts';
import type { Selection } from './selection.ts';

async function fill(zip: ZipFile, selection: Selection): Promise<void> {
  zip.addBuffer(Buffer.from(`${JSON.stringify({ sheaf: FORMAT_VERSION })}\n`), MANIFEST, { compress: false });
  const attachments = new Set<string>();
  // The next file is read only once this one is taken, so that the vault is never in memory at once.
  const add = async (path: string, bytes: Buffer): Promise<void> => {
    const content = Readable.from([bytes]);
    zip.addReadStream(content, path);
    await once(content, 'end');
  };
  for (const note of selection.notes()) {
    for (const path of selection.attachmentsOf(note)) attachments.add(path);
    await add(note.path, note.bytes);
  }
  for (const path of attachments) {
    const bytes = await selection.attachment(path);
    if (bytes) await add(path, bytes);
  }
  zip.end();
}

/** A zip of the manifest, the notes, and the attachments that they link to. */
export function bundle(selection: Selection): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error): void => void output.destroy(error);
  zip.on('error', fail);
  fill(zip, selection).catch(fail);
  return output;
}
