import { buffer } from 'node:stream/consumers';
import { SheafError } from '../../../base/errors.ts';
import { isNotePath } from '../../../store/note/paths.ts';
import { bytesOfLine, FORMAT_VERSION, isExportable, MANIFEST } from '../../export/format.ts';
import type { Finding, SourceReader } from '../reader.ts';
import { sourceOf } from '../sources.ts';
import { linesOf, textFile } from '../tables/text.ts';
import { DEFAULT_MAX_BYTES, zipEntries } from '../zip.ts';

const NOT_TAKEN = 'Only notes and attachments inside the vault are restored. Copy it by hand if you want it.';

/** A record of an export, or nothing if the text is not one. */
function parseRecord(text: string, file: string): Record<string, unknown> | undefined {
  let record: Record<string, unknown> | null;
  try {
    record = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (typeof record?.sheaf !== 'number') return undefined;
  if (record.sheaf <= FORMAT_VERSION) return record;
  const cause = `${file} is in export format ${record.sheaf}, and this Sheaf reads up to ${FORMAT_VERSION}.`;
  throw new SheafError('invalid', cause, 'Update Sheaf, then import it again.');
}

async function* readLines(file: string, maxBytes: number): AsyncGenerator<Finding> {
  let total = 0;
  for await (const { line, text } of linesOf(textFile(file))) {
    if (!text.trim()) continue;
    const skipped = `${sourceOf(file)}:${line}`;
    const record = parseRecord(text, file);
    const bytes = record && bytesOfLine(record);
    const path = record?.path;
    total += bytes?.length ?? 0;
    if (total > maxBytes)
      throw new SheafError('too_large', `${file} holds more than ${maxBytes} bytes.`, 'Raise --max-bytes.');
    if (!bytes || typeof path !== 'string') yield { skipped, reason: 'It is not a whole note. Export it again.' };
    else if (!isNotePath(path) || !isExportable(path)) yield { skipped, reason: NOT_TAKEN };
    else yield { restored: path, bytes };
  }
}

async function* readBundle(file: string, maxBytes: number): AsyncGenerator<Finding> {
  let hasManifest = false;
  for await (const entry of zipEntries(file, maxBytes)) {
    const { name } = entry;
    const skipped = `${sourceOf(file)}/${name}`;
    if (!hasManifest) {
      hasManifest = name === MANIFEST && Boolean(parseRecord(String(await buffer(await entry.open())), file));
      if (!hasManifest) break;
    } else if (isExportable(name)) {
      try {
        yield { restored: name, bytes: await buffer(await entry.open()) };
      } catch (error) {
        if (error instanceof SheafError && error.code === 'too_large') throw error;
        yield { skipped, reason: 'It is damaged and cannot be unpacked. Export it again.' };
      }
    } else if (!name.endsWith('/')) yield { skipped, reason: NOT_TAKEN };
  }
  if (!hasManifest)
    throw new SheafError(
      'invalid',
      `${file} does not start with a valid ${MANIFEST}.`,
      'Unpack it, and import the folder.',
    );
}

export const reader: SourceReader = {
  read: (file, { options: { maxBytes = DEFAULT_MAX_BYTES } }) =>
    /\.zip$/i.test(file) ? readBundle(file, maxBytes) : readLines(file, maxBytes),
  // Restored notes have no source in the export, so there is nothing to prune.
  covers: () => false,
};
