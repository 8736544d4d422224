import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readerFor } from '../../lib/agents/conversations/discover.ts';
import { recordsOf } from '../../lib/agents/conversations/records.ts';
import { folderWith } from './vaults.ts';

/** `recorded/` is written by the suite that runs real agents. `reported/` holds what it cannot make them do. */
export const fixture = (name) => readFileSync(join(import.meta.dirname, '../agents/conversations', name), 'utf8');

export const lines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

export const fileWith = (content, name = 'c1.jsonl') => join(folderWith({ [name]: content }), name);

/** What a reader makes of records: each turn's text, each call with its result, and the records it does not know. */
export function account(reader, records) {
  const all = records.map((record) => reader.read(record, 0));
  const happenings = all.flatMap((some) => some ?? []);
  const said = (role) => happenings.filter((one) => one.role === role && one.text).map(({ text }) => text.trim());
  const resultOf = ({ id }, at) => happenings.slice(at).find((one) => one.kind === 'result' && one.id === id);
  return {
    asked: said('user'),
    answered: said('assistant'),
    calls: happenings.flatMap((one, at) => (one.kind === 'call' ? [{ ...one, ...resultOf(one, at) }] : [])),
    unknown: records.filter((_, at) => !all[at]),
  };
}

export async function accountOf(transcript) {
  const file = fileWith(transcript);
  const reader = await readerFor(file);
  const written = recordsOf(file, { offset: 0, skipped: 0 });
  const records = [];
  for await (const record of reader.replay?.(written) ?? written) records.push(record);
  return account(reader, records);
}
