import { statSync } from 'node:fs';
import { attempt } from '../../base/attempt.ts';
import { counted, someOf } from '../../base/strings.ts';
import { hashOf } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';
import type { Diagnosis, History } from '../../upkeep/doctor/finding.ts';
import { Archive } from './archive.ts';
import { historyOf, isDatabase, READERS } from './discover.ts';
import { stampOf } from './read.ts';
import { type Survey, survey } from './survey.ts';
import { type Trouble, TroubleLog } from './troubles.ts';

/** A change of format shows in the newest transcripts, so only so many of each agent's are opened. */
const NEWEST = 5;

/** What is known of one transcript. */
interface Checked extends Survey {
  /** An import has read it as it is, and its trouble is only what that import logged. */
  isSettled: boolean;
}

/** Says of each agent's history whether the vault has it all, and names the transcripts that are not read in full. */
export async function checkHistories(store: Store): Promise<{ found: Diagnosis[]; histories: History[] }> {
  const archive = new Archive(store.root);
  const log = new TroubleLog(archive);
  const logged = new Map(log.all().map((trouble) => [trouble.file, trouble]));
  const found: Diagnosis[] = [];
  const histories: History[] = [];
  for (const reader of READERS) {
    const unlisted: string[] = [];
    const files = newestFirst(historyOf(reader, (message) => unlisted.push(message)));
    if (files.length + unlisted.length === 0) continue;
    const checked: Checked[] = [];
    for (const [at, file] of files.entries()) {
      const seen = at < NEWEST || isDatabase(file) ? await survey(file, archive) : undefined;
      const isSettled = archive.load('stamps', hashOf(file)) === attempt(() => stampOf(file));
      checked.push(combined(file, logged.get(file), seen, isSettled));
      logged.delete(file);
    }
    const history = historyIn(reader.agent, checked);
    const newest = checked.slice(0, NEWEST);
    const isSilent = newest.length > 0 && newest.every(({ isEmpty }) => isEmpty);
    if (isSilent) for (const one of newest) Object.assign(one, { yieldsNothing: true, isSettled: false });
    histories.push(isSilent || unlisted.length > 0 ? { ...history, state: 'unreadable' } : history);
    const hint = 'Its conversations are not captured until it can be listed.';
    found.push(...unlisted.map((message): Diagnosis => ({ kind: 'history', severity: 'warning', message, hint })));
    found.push(...diagnoses(checked, log));
  }
  const elsewhere = [...logged.values()].map((trouble) => ({ ...trouble, isSettled: true }));
  return { found: [...found, ...diagnoses(elsewhere, log)], histories };
}

function newestFirst(files: string[]): string[] {
  return files
    .map((file) => ({ file, stats: attempt(() => statSync(file)) }))
    .filter(({ stats }) => stats?.size)
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0))
    .map(({ file }) => file);
}

function combined(file: string, logged: Trouble | undefined, seen: Survey | undefined, isSettled: boolean): Checked {
  if (isSettled || !seen) return { ...logged, file, isSettled, isEmpty: seen?.isEmpty, counts: seen?.counts };
  const unknown = [...(logged?.unknown ?? []), ...(seen.unknown ?? [])];
  return { ...seen, isSettled, unknown, failure: seen.failure ?? logged?.failure };
}

function historyIn(agent: string, checked: Checked[]): History {
  const history: History = { agent, state: 'fresh', transcripts: 0, waiting: 0, unreadable: 0 };
  for (const { counts, failure, isSettled } of checked) {
    history.transcripts += counts?.all ?? 1;
    if (failure) history.unreadable++;
    else if (!isSettled) history.waiting += counts?.changed ?? 1;
  }
  if (history.waiting > 0) history.state = 'stale';
  if (history.unreadable > 0) history.state = 'unreadable';
  return history;
}

/** One finding for each kind of trouble, however many transcripts have it. */
function diagnoses(checked: Checked[], log: TroubleLog): Diagnosis[] {
  const finding = (among: Checked[], fault: string, hint: string): Diagnosis[] => {
    const [first] = among;
    if (!first) return [];
    const others = among.length > 1 ? ` The same goes for ${counted(among.length - 1, 'other transcript')}.` : '';
    const message = `${first.file}: ${fault}${others}`;
    const found: Diagnosis = { kind: 'history', severity: 'warning', path: first.file, message, hint };
    if (!among.every(({ isSettled }) => isSettled)) return [found];
    const fix = async (): Promise<void> => {
      for (const { file } of among) log.forget(file);
    };
    return [{ ...found, hint: `${hint} sheaf doctor --fix clears this notice.`, fix }];
  };
  const causes = new Map(checked.flatMap(({ failure }) => (failure ? [[failure.message, failure.hint]] : [])));
  const failedBy = (cause: string): Checked[] => checked.filter(({ failure }) => failure?.message === cause);
  const readable = checked.filter(({ failure }) => !failure);
  const strange = readable.filter(({ unknown }) => unknown?.length);
  const kinds = [...new Set(strange.flatMap(({ unknown = [] }) => unknown))].map((kind) => `"${kind}"`);
  const barren = readable.filter(({ yieldsNothing }) => yieldsNothing);
  return [
    ...[...causes].flatMap(([cause, hint]) => finding(failedBy(cause), cause, hint)),
    ...finding(
      strange,
      `it has records that Sheaf does not know, and passes over: ${someOf(kinds, 5)}.`,
      'Update Sheaf, then run sheaf session import.',
    ),
    ...finding(barren, 'it yields nothing, since Sheaf finds no request in it.', 'If it has one, update Sheaf.'),
  ];
}
