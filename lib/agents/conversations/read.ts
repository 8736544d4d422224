import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { attempt } from '../../base/attempt.ts';
import { toSheafError } from '../../base/errors.ts';
import { counted } from '../../base/strings.ts';
import { canGoOn, emptyDigest } from '../../capture/conversation/digest.ts';
import { hashOf } from '../../store/note/note.ts';
import type { Archive, Reading } from './archive.ts';
import { isDatabase, readerFor } from './discover.ts';
import { drifted, type Fields, type RecordReader, type StoredConversation } from './readers/reader.ts';
import { recorder } from './recorder.ts';
import { recordsOf } from './records.ts';
import { Tally } from './tally.ts';
import { TroubleLog } from './troubles.ts';

export interface ReadOptions {
  archive: Archive;
  only?: RecordReader;
  /** Of a database, only this conversation. */
  conversation?: string;
  /** For a transcript that does not name its working directory. */
  cwd?: string;
  dryRun?: boolean;
  warn(message: string): void;
}

/** How many records' ids are remembered, to drop those that an agent writes twice. */
const RECENT_RECORDS = 50_000;

/** Raise it when a reader is corrected or learns a kind of record. Every transcript is then read again from its start. */
const EDITION = 2;

export function stampOf(file: string): string {
  const { size, mtimeMs } = statSync(file);
  // A database's latest rows are in its log.
  const log = isDatabase(file) ? statSync(`${file}-wal`, { throwIfNoEntry: false }) : undefined;
  return [EDITION, size, mtimeMs, ...(log?.size ? [log.size, log.mtimeMs] : [])].join(' ');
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
  return `${EDITION} ${hashOf(bytes)}`;
}

function begin(key: string, stamp: string, agent: string, { archive, dryRun }: ReadOptions): Reading {
  if (!dryRun) archive.clear(key);
  return { key, stamp, offset: 0, digest: emptyDigest(agent), open: [], parts: [], editBytes: 0 };
}

/** Those that are not as the last import left them, each with the key and the stamp of its next reading. */
export function changedConversations(
  file: string,
  conversations: StoredConversation[],
  archive: Archive,
): { key: string; stamp: string; records(): Fields[] }[] {
  return conversations
    .map(({ id, stamp, records }) => ({
      key: hashOf(`${file} ${id}`),
      stamp: hashOf(`${EDITION} ${stamp()}`),
      records,
    }))
    .filter(({ key, stamp }) => archive.load<Reading>('readings', key)?.stamp !== stamp);
}

async function readDatabase(file: string, options: ReadOptions): Promise<Reading[] | undefined> {
  const { withConversations } = await import('./database.ts');
  const { archive, only, conversation, dryRun } = options;
  return withConversations(file, (all, reader) => {
    if (only && only.agent !== reader.agent) return undefined;
    const wanted = all.filter(({ id }) => id === (conversation ?? id));
    const tallies: Tally[] = [];
    const readings = changedConversations(file, wanted, archive).map(({ key, stamp, records }) => {
      const reading = begin(key, stamp, reader.agent, options);
      const tally = new Tally(reader, statSync(file).mtimeMs);
      const happenings = records().flatMap((record) => tally.read(record));
      happenings.forEach(recorder(reading, dryRun ? undefined : archive));
      tallies.push(tally);
      return reading;
    });
    const unknown = tallies.flatMap((tally) => [...tally.unknown]);
    const yieldsNothing = tallies.some((tally) => tally.yieldsNothing);
    if (!dryRun) new TroubleLog(archive).note({ file, unknown, yieldsNothing }, readings.length < all.length);
    return readings;
  });
}

/** Reads what is new in a file. The caller saves the readings once their notes are written. */
export async function readTranscript(
  file: string,
  stamp: string,
  options: ReadOptions,
): Promise<Reading[] | undefined> {
  try {
    return await (isDatabase(file) ? readDatabase(file, options) : readLines(file, stamp, options));
  } catch (error) {
    const { message, hint } = toSheafError(error);
    if (!options.dryRun)
      attempt(() => new TroubleLog(options.archive).note({ file, failure: { message, hint } }, true));
    throw error;
  }
}

async function readLines(file: string, stamp: string, options: ReadOptions): Promise<Reading[] | undefined> {
  const { archive, only, dryRun, warn } = options;
  const reader = await readerFor(file);
  if (!reader) return [];
  if (only && reader !== only) return undefined;
  const key = hashOf(file);
  const saved = archive.load<Reading>('readings', key);
  const earlier = saved && canGoOn(saved.digest) ? saved : undefined;
  const canResume =
    earlier?.seam && earlier.seam === seamOf(file, earlier.offset) && (dryRun || archive.rewind(earlier));
  const reading = canResume ? { ...earlier, stamp } : begin(key, stamp, reader.agent, options);
  const { digest } = reading;
  if (reader.cwdOf) digest.cwd ??= reader.cwdOf(file, options.cwd) ?? options.cwd;
  const record = recorder(reading, dryRun ? undefined : archive);
  const cursor = { offset: reading.offset, skipped: 0 };
  const records = recordsOf(file, cursor);
  const seen = new Set<unknown>();
  const tally = new Tally(reader, statSync(file).mtimeMs);
  for await (const fields of reader.replay?.(records) ?? records) {
    if (fields.uuid && seen.has(fields.uuid)) continue;
    if (seen.add(fields.uuid).size > RECENT_RECORDS) seen.clear();
    tally.read(fields).forEach(record);
  }
  const unknown = [...tally.unknown];
  const yieldsNothing = tally.yieldsNothing && digest.requests === 0 && !reading.isSubagent;
  if (yieldsNothing && unknown.length > 0 && !tally.hasMessage)
    throw drifted(`it has no request that Sheaf can read, but records of the type "${unknown[0]}".`);
  digest.conversation ??= reader.conversationOf?.(file);
  if (digest.requests > 0 && !digest.conversation) throw drifted('it does not say which conversation it is.');
  if (cursor.skipped > 0) warn(`${file}: skipped ${counted(cursor.skipped, 'line')} of damaged JSON or over 32 MB.`);
  if (!dryRun) new TroubleLog(archive).note({ file, unknown, yieldsNothing }, Boolean(canResume));
  const isAppended = !reader.replay && !/\.(?:zst|json)$/.test(file);
  return [{ ...reading, offset: cursor.offset, seam: isAppended ? seamOf(file, cursor.offset) : undefined }];
}
