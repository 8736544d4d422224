import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { attempt } from '../../../base/attempt.ts';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import { callOf } from './calls.ts';
import { type Outcome, resultOf } from './output.ts';
import { type DatabaseReader, drifted, type Fields, fieldsOf, hasTable, type Query, stringOf } from './reader.ts';

/** A preview build adds its channel to the name. */
export const OPENCODE_DATABASE = /^opencode(?:-[\w.-]+)?\.db$/;

const BOOKKEEPING = new Set([
  'reasoning',
  'step-start',
  'step-finish',
  'snapshot',
  'patch',
  'file',
  'agent',
  'subtask',
  'retry',
  'compaction',
]);
const PLACEHOLDER_TITLE = /^(?:New|Child) session - \d{4}-.*/;
const REFUSAL = /^(?:Error: )?The user (?:rejected|dismissed|has specified a rule)|^Tool execution aborted/;

const PARTS = `SELECT message.id, message.time_created,
    json_extract(message.data, '$.role'), json_type(message.data, '$.summary') = 'true', part.data
  FROM message JOIN part ON part.message_id = message.id
  WHERE message.session_id = ? ORDER BY message.time_created, message.id, part.id`;

function databases(): string[] {
  const folder = join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'opencode');
  if (process.env.OPENCODE_DB) return [resolve(folder, process.env.OPENCODE_DB)];
  const names = attempt(() => readdirSync(folder)) ?? [];
  return names.filter((name) => OPENCODE_DATABASE.test(name)).map((name) => join(folder, name));
}

function outcomeOf({ status, error, metadata }: Fields): Outcome {
  if (status === 'error') return REFUSAL.test(stringOf(error) ?? '') ? 'refused' : 'failed';
  return fieldsOf(metadata).exit ? 'failed' : 'done';
}

function toolCall({ callID, tool, state: given }: Fields): Happening[] {
  const state = fieldsOf(given);
  if (state.status !== 'completed' && state.status !== 'error') return [];
  const ended = Number(fieldsOf(state.time).end) || undefined;
  return [callOf(callID, tool, state.input), resultOf(callID, outcomeOf(state), state.output ?? state.error, ended)];
}

/** `opencode run` puts quotes round an argument that has spaces. */
function unquoted(text: string): string {
  const inner = text.slice(1, -1);
  return text === `"${inner}"` && !/(?<!\\)"/.test(inner) ? inner.replaceAll('\\"', '"') : text;
}

function parsed(json: unknown): Fields {
  const value = attempt(() => JSON.parse(String(json)));
  if (value === undefined) throw drifted('a row does not hold JSON.');
  return fieldsOf(value);
}

/** One record for each part of a message, with what the part needs of its message. */
function* partsOf(query: Query, id: string, revert: unknown): Iterable<Fields> {
  // What the user has undone stays in the tables until the next prompt.
  const firstUndone = parsed(revert ?? '{}').messageID;
  const rows = query(PARTS, id);
  for (const [message, time, role, isSummary, data] of rows) {
    if (message === firstUndone) return;
    yield { ...parsed(data), role, isSummary, time };
  }
  // A table that OpenCode has made for a later format.
  if (rows.length > 0 || !hasTable(query, 'session_message')) return;
  const later = query("SELECT 1 FROM session_message WHERE session_id = ? AND type = 'user' LIMIT 1", id);
  if (later.length > 0) yield { type: 'session_message' };
}

export const opencode: DatabaseReader = {
  agent: 'opencode',
  databases,
  holds: (query) => hasTable(query, 'session') && hasTable(query, 'part'),
  conversations(query) {
    const sessions = query('SELECT id, parent_id, directory, title, revert FROM session ORDER BY time_updated DESC');
    return sessions.map(([key, parent, directory, title, revert]) => {
      const id = String(key);
      const lastChange = (): unknown => query('SELECT count(*), max(time_updated) FROM part WHERE session_id = ?', id);
      return {
        id,
        stamp: () => JSON.stringify([title, revert, lastChange()]),
        records: () => [{ type: 'session', id, parent, directory, title }, ...partsOf(query, id, revert)],
      };
    });
  },
  read(record) {
    const { type, role } = record;
    if (type === 'session') {
      const title = stringOf(record.title)?.replace(PLACEHOLDER_TITLE, '');
      const [id, cwd] = [stringOf(record.id), stringOf(record.directory)];
      return [{ kind: 'about', id, cwd, title, isSubagent: Boolean(record.parent) }];
    }
    if (type === 'tool') return toolCall(record);
    if (type !== 'text' || (role !== 'user' && role !== 'assistant'))
      return BOOKKEEPING.has(String(type)) ? [] : undefined;
    // Attached files and Sheaf's own notes are synthetic.
    if (record.synthetic || record.ignored || record.isSummary) return [];
    const text = stringOf(record.text) ?? '';
    return [{ kind: 'turn', role, text: role === 'user' ? unquoted(text) : text, time: Number(record.time) }];
  },
};
