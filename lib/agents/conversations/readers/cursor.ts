import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, sep } from 'node:path';
import { attempt } from '../../../base/attempt.ts';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import { callOf } from './calls.ts';
import { contentText, drifted, type Fields, fieldsOf, foldersInEach, type HistoryReader, itemsOf } from './reader.ts';

const TRANSCRIPTS = 'agent-transcripts';
const QUERY = /<user_query>([\s\S]*?)<\/user_query>/g;
/** As in `<timestamp>Tuesday, Sep 8, 2026, 1:56 PM (UTC-7)</timestamp>`. */
const TIMESTAMP = /<timestamp>\w+, ([^<(]+)\(UTC([+-]\d+)?(?::(\d\d))?\)<\/timestamp>/;
/** Stands where the model's thinking was. */
const THINKING_MARK = /\[REDACTED\]\s*$/;

/** Attached files and rules come before the query, or in a message without one. */
function queryIn(text: string): string {
  const query = [...text.matchAll(QUERY)].at(-1)?.[1];
  return query ?? (/^\s*<[a-z_]+[\s>]/.test(text) ? '' : text);
}

function timeIn(text: string): number | undefined {
  const [, date, hours = '+0', minutes = '00'] = TIMESTAMP.exec(text) ?? [];
  return (date && Date.parse(`${date} GMT${hours}:${minutes}`)) || undefined;
}

/** Cursor records no result, so each call is taken to have worked. */
function toolUse({ type, name, input }: Fields): Happening[] {
  return type === 'tool_use' ? [callOf('', name, input), { kind: 'result', id: '', outcome: 'done' }] : [];
}

const slugOf = (name: string): string => (name.match(/[a-z\d]+/gi) ?? []).join('-').toLowerCase();

/** A slug has a hyphen for each separator and each other sign, so only the disk can tell which folder it was. */
function folderBehind(slug: string, parent: string): string | undefined {
  for (const name of attempt(() => readdirSync(parent)) ?? []) {
    const start = slugOf(name);
    if (start === slug) return join(parent, name);
    const found = slug.startsWith(`${start}-`) && folderBehind(slug.slice(start.length + 1), join(parent, name));
    if (found) return found;
  }
  return undefined;
}

function cwdOf(file: string): string | undefined {
  const parts = file.split(sep);
  const slug = slugOf(parts[parts.lastIndexOf(TRANSCRIPTS) - 1] ?? '');
  if (!slug) return undefined;
  return sep === '/' ? folderBehind(slug, sep) : folderBehind(slug.slice(2), `${slug[0]}:${sep}`);
}

export const cursor: HistoryReader = {
  agent: 'cursor',
  folders: () => foldersInEach(join(homedir(), '.cursor', 'projects'), TRANSCRIPTS),
  recognises: (record) => ('role' in record && 'message' in record) || record.type === 'turn_ended',
  conversationOf: (file) =>
    basename(file) === 'transcript.jsonl' ? basename(dirname(file)) : basename(file, '.jsonl'),
  cwdOf: (file, given) => given ?? cwdOf(file),
  kindOf: ({ type, role }) => String(type ?? role),
  read({ type, role, message }, modified) {
    if (role !== 'user' && role !== 'assistant') return type === 'turn_ended' ? [] : undefined;
    const { content } = fieldsOf(message);
    if (typeof content !== 'string' && !Array.isArray(content)) throw drifted('a message has no message.content.');
    const text = contentText(content);
    if (role === 'user') return [{ kind: 'turn', role, text: queryIn(text), time: timeIn(text) ?? modified }];
    return [{ kind: 'turn', role, text: text.replace(THINKING_MARK, '') }, ...itemsOf(content).flatMap(toolUse)];
  },
};
