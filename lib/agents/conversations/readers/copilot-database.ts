import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import { copilotHome } from './copilot.ts';
import { type DatabaseReader, type Fields, hasTable, type Query, stringOf, timeOf } from './reader.ts';

const EDITS = `SELECT file_path, turn_index, tool_name FROM session_files
  WHERE session_id = ? AND tool_name IN ('edit', 'create', 'apply_patch')`;
const TURNS =
  'SELECT turn_index, user_message, assistant_response, timestamp FROM turns WHERE session_id = ? ORDER BY 1';

function turnsOf(query: Query, id: string): Fields[] {
  const files = query(EDITS, id);
  return query(TURNS, id).map(([turn, asked, answer, time]) => {
    const edits = files
      .filter(([, at]) => at === turn)
      .flatMap(([path, , tool]): Happening[] => [
        { kind: 'call', id, tool: String(tool), edits: [{ path: String(path) }] },
        { kind: 'result', id, outcome: 'done' },
      ]);
    const happenings: Happening[] = [
      { kind: 'turn', role: 'user', text: stringOf(asked) ?? '', time: timeOf(time) },
      ...edits,
      { kind: 'turn', role: 'assistant', text: stringOf(answer) ?? '', time: timeOf(time) },
    ];
    return { happenings };
  });
}

/** The conversations that have no events.jsonl, which holds more. */
export const copilotDatabase: DatabaseReader = {
  agent: 'copilot',
  databases: () => [join(copilotHome(), 'session-store.db')],
  holds: (query) => hasTable(query, 'sessions') && hasTable(query, 'turns'),
  conversations: (query, file) =>
    query('SELECT id, cwd, summary FROM sessions').flatMap(([key, cwd, summary]) => {
      const id = String(key);
      if (existsSync(join(dirname(file), 'session-state', id, 'events.jsonl'))) return [];
      const about: Happening = { kind: 'about', id, cwd: stringOf(cwd), title: stringOf(summary) };
      const records = (): Fields[] => [{ happenings: [about] }, ...turnsOf(query, id)];
      return [{ id, stamp: () => JSON.stringify(records()), records }];
    }),
  read: ({ happenings }) => happenings as Happening[],
};
