import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, SheafError } from '../../../base/errors.ts';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import { loadSqlite } from '../../../store/index/sqlite.ts';
import { drifted, stringOf, timeOf } from './reader.ts';

/** The conversations that have no events.jsonl. The file is copied into memory, so nothing can be written to it. */
export async function readCopilotDatabase(file: string): Promise<Map<string, Happening[]>> {
  const assertSettled = (): void => {
    if (!statSync(`${file}-wal`, { throwIfNoEntry: false })?.size) return;
    throw new SheafError(
      'locked',
      'its latest rows are still in the -wal file.',
      'Close Copilot CLI and import again.',
    );
  };
  assertSettled();
  const bytes = readFileSync(file);
  assertSettled();
  const database = new (await loadSqlite()).Database(bytes);
  const rows = (sql: string, ...values: string[]): unknown[][] => database.exec(sql, values)[0]?.values ?? [];
  const conversations = new Map<string, Happening[]>();
  try {
    for (const [key, cwd, summary] of rows('SELECT id, cwd, summary FROM sessions')) {
      const id = String(key);
      if (existsSync(join(dirname(file), 'session-state', id, 'events.jsonl'))) continue;
      const files = rows(
        `SELECT file_path, turn_index FROM session_files WHERE session_id = ? AND tool_name IN ('edit', 'create', 'apply_patch')`,
        id,
      );
      const turns = rows(
        'SELECT turn_index, user_message, assistant_response, timestamp FROM turns WHERE session_id = ? ORDER BY 1',
        id,
      );
      const happenings = turns.flatMap(([turn, asked, answer, time]): Happening[] => [
        { kind: 'turn', role: 'user', text: stringOf(asked) ?? '', time: timeOf(time) },
        { kind: 'call', id, edits: files.filter(([, at]) => at === turn).map(([path]) => ({ path: String(path) })) },
        { kind: 'result', id, outcome: 'done' },
        { kind: 'turn', role: 'assistant', text: stringOf(answer) ?? '', time: timeOf(time) },
      ]);
      conversations.set(id, [{ kind: 'about', id, cwd: stringOf(cwd), title: stringOf(summary) }, ...happenings]);
    }
  } catch (error) {
    throw drifted(`${messageOf(error)}.`);
  } finally {
    database.close();
  }
  return conversations;
}
