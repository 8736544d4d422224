import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { asWarning, SheafError } from '../../base/errors.ts';
import { counted } from '../../base/strings.ts';
import { periodOf } from '../../recall/search/filter.ts';
import { hashOf } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';
import type { Written } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';
import { Archive, type Reading, withArchive } from './archive.ts';
import { historyOf, READERS, readerNamed, transcriptsIn } from './discover.ts';
import { type ImportedSession, ImportPlan } from './plan.ts';
import { readTranscript, stampOf } from './read.ts';

export interface SessionImportOptions {
  agent?: string;
  /** A transcript, or a folder of them. Default: where the agents keep theirs. */
  path?: string;
  /** Only conversations that went on after this date, or within this age. */
  since?: string;
  dryRun?: boolean;
  /** For a transcript that does not name its working directory. */
  cwd?: string;
  /** Of a database, only the conversation with this id. */
  conversation?: string;
}

export interface SessionImportResult extends Written {
  sessions: ImportedSession[];
  /** The paths of the notes proposed for review. */
  held: string[];
  /** How many files were not read because they are as they were. */
  unchanged: number;
  /** The files that could not be read. The warnings say why. */
  failed: string[];
}

export async function importSessions(store: Store, options: SessionImportOptions = {}): Promise<SessionImportResult> {
  if (options.dryRun) return run(store, new Archive(store.root), options);
  return withArchive(store, (archive) => run(store, archive, options));
}

async function run(
  store: Store,
  archive: Archive,
  { agent, path, since, dryRun, cwd, conversation }: SessionImportOptions,
): Promise<SessionImportResult> {
  const result: SessionImportResult = {
    sessions: [],
    held: [],
    unchanged: 0,
    failed: [],
    committed: false,
    warnings: [],
  };
  const warn = (message: string): void => void result.warnings.push(message);
  const only = agent ? readerNamed(agent) : undefined;
  const from = since ? periodOf(since).start : 0;
  const files = path
    ? transcriptsIn(resolve(path), warn)
    : (only ? [only] : READERS).flatMap((reader) => historyOf(reader, warn));
  const read: { file: string; stamp: string; readings: Reading[] }[] = [];
  for (const [done, file] of files.entries()) {
    store.progress('Reading', done + 1, files.length);
    try {
      const stamp = stampOf(file);
      if (archive.load('stamps', hashOf(file)) === stamp) result.unchanged++;
      else if (statSync(file).mtimeMs >= from) {
        const readings = await readTranscript(file, stamp, { archive, only, conversation, cwd, dryRun, warn });
        if (readings) read.push({ file, stamp, readings });
      }
    } catch (error) {
      const message = error instanceof SheafError ? `${file}: ${asWarning(error)}` : asWarning(error, file);
      if (path && file === resolve(path) && error instanceof SheafError)
        throw new SheafError(error.code, `${file}: ${error.message}`, error.hint);
      warn(message);
      result.failed.push(file);
    }
  }
  const all = read.flatMap(({ readings }) => readings);
  for (const { digest } of all) digest.cwd ??= cwd;
  // What is not saved as read is tried again by the next import.
  const postponed = new Set(all.filter(({ digest }) => (digest.updated ?? from) < from));
  const wanted = all.filter((reading) => !postponed.has(reading) && !reading.isSubagent && reading.digest.requests > 0);
  let plan: ImportPlan | undefined;
  if (wanted.length > 0) {
    const planned = async (readings: Reading[]): Promise<ImportPlan> => {
      const made = new ImportPlan(store, await store.current(), archive);
      const failed = (await made.addAll(readings)).map(({ key }) => key);
      for (const reading of wanted) if (failed.includes(reading.key)) postponed.add(reading);
      return made;
    };
    // A first index is built before other writers have to wait for it.
    await store.current();
    const written = dryRun
      ? { made: await planned(wanted), committed: false, warnings: [] }
      : await write(store, 'session', wanted, async (clean) => {
          const made = await planned(clean);
          // No title, since the note may be private.
          const subject = `Capture ${counted(made.sessions.length || made.noted.size, 'conversation')}`;
          return { subject, changes: made.edits.changes(), result: { made } };
        });
    plan = written.made;
    Object.assign(result, { sessions: plan.sessions, held: plan.held, committed: written.committed });
    result.warnings.push(...plan.warnings, ...written.warnings);
  }
  if (dryRun) return result;
  for (const [id, noted] of plan?.noted ?? []) archive.save('noted', id, noted);
  for (const key of plan?.outdone ?? []) archive.clear(key);
  for (const { file, stamp, readings } of read) {
    const finished = readings.filter((reading) => !postponed.has(reading));
    for (const reading of finished) archive.save('readings', reading.key, reading);
    if (finished.length === readings.length && !conversation) archive.save('stamps', hashOf(file), stamp);
  }
  return result;
}
