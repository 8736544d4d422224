import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseJsonLines } from '../../base/json-lines.ts';
import type { Store } from '../store.ts';
import { readIfPresent } from '../system/files.ts';
import { machineName } from '../system/machine.ts';
import type { Change } from './plan.ts';

const FOLDER = '.sheaf/feedback';

/** One line of a machine's log. Readers skip the kinds that they do not know. */
export interface LoggedEvent {
  kind: string;
  at: string;
}

/** Adds to this machine's log. No other machine writes to that file, so it never conflicts. */
export function logEvents(store: Store, events: LoggedEvent[]): Change {
  const path = `${FOLDER}/${machineName()}.jsonl`;
  const before = readIfPresent(store.fileOf(path));
  const lines = events.map((event) => `${JSON.stringify(event)}\n`).join('');
  return { path, before, bytes: Buffer.from(`${before?.toString().replace(/(?<=[^\n])$/, '\n') ?? ''}${lines}`) };
}

export function logFiles(store: Store): string[] {
  if (!existsSync(join(store.root, FOLDER))) return [];
  const files = readdirSync(store.fileOf(FOLDER), { withFileTypes: true }).filter(
    (file) => file.isFile() && file.name.endsWith('.jsonl'),
  );
  return files.map(({ name }) => `${FOLDER}/${name}`).sort();
}

/** Every machine's events of these kinds. */
export function readEvents<Event extends LoggedEvent>(store: Store, ...kinds: Event['kind'][]): Event[] {
  // From the disk, since a store over a past revision has only notes, and callers remember what they get here.
  const texts = logFiles(store).map((path) => String(readIfPresent(store.fileOf(path)) ?? '').replace(/^\ufeff/, ''));
  return parseJsonLines<Event>(texts.join('\n')).filter((event) => kinds.includes(event.kind));
}
