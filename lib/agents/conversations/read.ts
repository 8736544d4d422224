import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { counted } from '../../base/strings.ts';
import { emptyDigest } from '../../capture/conversation/digest.ts';
import { hashOf } from '../../store/note/note.ts';
import type { Archive, Reading } from './archive.ts';
import { geminiCwd, readerFor } from './discover.ts';
import { drifted, type HistoryReader } from './readers/reader.ts';
import { recorder } from './recorder.ts';
import { recordsOf } from './records.ts';

export interface ReadOptions {
  archive: Archive;
  only?: HistoryReader;
  dryRun?: boolean;
  warn(message: string): void;
}

/** How many records' ids are remembered, to drop those that an agent writes twice. */
const RECENT_RECORDS = 50_000;

export function stampOf(file: string): string {
  const { size, mtimeMs } = statSync(file);
  return `${size} ${mtimeMs}`;
}

function seamOf(file: string, offset: number): string {
  const length = Math.min(offset, 1024);
  const bytes = Buffer.alloc(2 * length);
  const descriptor = openSync(file, 'r');
  try {
    readSync(descriptor, bytes, 0, length, 0);
    readSync(descriptor, bytes, length, length, offset - length);
  } finally {
    closeSync(descriptor);
  }
  return hashOf(bytes);
}

function begin(key: string, stamp: string, agent: string, { archive, dryRun }: ReadOptions): Reading {
  if (!dryRun) archive.clear(key);
  return { key, stamp, offset: 0, digest: emptyDigest(agent), open: [], parts: [], editBytes: 0 };
}

async function readDatabase(file: string, options: ReadOptions): Promise<Reading[]> {
  const { readCopilotDatabase } = await import('./readers/copilot-database.ts');
  const { archive, dryRun } = options;
  return [...(await readCopilotDatabase(file))].flatMap(([id, happenings]) => {
    const [key, stamp] = [hashOf(`${file} ${id}`), hashOf(JSON.stringify(happenings))];
    if (archive.load<Reading>('readings', key)?.stamp === stamp) return [];
    const reading = begin(key, stamp, 'copilot', options);
    happenings.forEach(recorder(reading, dryRun ? undefined : archive));
    return [reading];
  });
}

/** Reads what is new in a file. The caller saves the readings once their notes are written. */
export async function readTranscript(
  file: string,
  stamp: string,
  options: ReadOptions,
): Promise<Reading[] | undefined> {
  const { archive, only, dryRun, warn } = options;
  if (file.endsWith('.db')) return only && only.agent !== 'copilot' ? undefined : readDatabase(file, options);
  const reader = await readerFor(file);
  if (!reader || (only && reader !== only)) return undefined;
  const key = hashOf(file);
  const earlier = archive.load<Reading>('readings', key);
  const canResume =
    earlier?.seam && earlier.seam === seamOf(file, earlier.offset) && (dryRun || archive.rewind(earlier));
  const reading = canResume ? { ...earlier, stamp } : begin(key, stamp, reader.agent, options);
  const { digest } = reading;
  if (reader.agent === 'gemini') digest.cwd = geminiCwd(file);
  const record = recorder(reading, dryRun ? undefined : archive);
  const cursor = { offset: reading.offset, skipped: 0 };
  const records = recordsOf(file, cursor);
  const seen = new Set<unknown>();
  let [hasTurns, unknown] = [false, ''];
  for await (const fields of reader.replay?.(records) ?? records) {
    if (fields.uuid && seen.has(fields.uuid)) continue;
    if (seen.add(fields.uuid).size > RECENT_RECORDS) seen.clear();
    const happenings = reader.read(fields);
    if (!happenings) unknown ||= String(fields.type).slice(0, 40);
    hasTurns ||= Boolean(happenings?.some((happening) => happening.kind === 'turn' && happening.role === 'user'));
    happenings?.forEach(record);
  }
  if (unknown && !hasTurns && digest.requests === 0)
    throw drifted(`it has no request that Sheaf can read, but records of the type "${unknown}".`);
  if (reader.agent === 'copilot') digest.conversation ??= basename(dirname(file));
  if (digest.requests > 0 && !digest.conversation) throw drifted('it does not say which conversation it is.');
  if (cursor.skipped > 0) warn(`${file}: skipped ${counted(cursor.skipped, 'line')} of damaged JSON or over 32 MB.`);
  const isAppended = !reader.replay && !/\.(?:zst|json)$/.test(file);
  return [{ ...reading, offset: cursor.offset, seam: isAppended ? seamOf(file, cursor.offset) : undefined }];
}
