import { once } from 'node:events';
import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Store } from '../../store/store.ts';
import { FORMAT_VERSION, MANIFEST } from './format.ts';
import type { Selection } from './selection.ts';

async function fill(zip: ZipFile, store: Store, selection: Selection): Promise<void> {
  zip.addBuffer(Buffer.from(`${JSON.stringify({ sheaf: FORMAT_VERSION })}\n`), MANIFEST, { compress: false });
  const attachments = new Set<string>();
  for (const note of selection.notes()) {
    const content = Readable.from([note.bytes]);
    zip.addReadStream(content, note.path);
    for (const path of selection.attachmentsOf(note)) attachments.add(path);
    // The next note is read only once this one is taken, so that the vault is never in memory at once.
    await once(content, 'end');
  }
  for (const path of attachments) zip.addFile(store.fileOf(path), path);
  selection.counts.attachments = attachments.size;
  zip.end();
}

/** A zip of the manifest, the notes, and the attachments that they link to. */
export function bundle(store: Store, selection: Selection): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error): void => void output.destroy(error);
  zip.on('error', fail);
  fill(zip, store, selection).catch(fail);
  return output;
}
