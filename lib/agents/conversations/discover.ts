import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { asWarning, SheafError } from '../../base/errors.ts';
import { hookAgentOf } from '../hooks/formats.ts';
import { claudeCode } from './readers/claude-code.ts';
import { codex } from './readers/codex.ts';
import { copilot } from './readers/copilot.ts';
import { copilotDatabase } from './readers/copilot-database.ts';
import { cursor } from './readers/cursor.ts';
import { gemini } from './readers/gemini.ts';
import { OPENCODE_DATABASE, opencode } from './readers/opencode.ts';
import type { DatabaseReader, HistoryReader, RecordReader } from './readers/reader.ts';
import { recordsOf } from './records.ts';

const FILE_READERS: HistoryReader[] = [gemini, codex, copilot, claudeCode, cursor];
export const DATABASE_READERS: DatabaseReader[] = [opencode, copilotDatabase];
/** One for each agent. */
export const READERS: RecordReader[] = [...FILE_READERS, opencode];

const TRANSCRIPT = /\.jsonl(?:\.zst)?$|^session-.*\.json$|^session-store\.db$/;
const OTHER_FOLDERS = /^(?:subagents|tool-results|node_modules|files|\.git)$/;

export const isDatabase = (file: string): boolean => file.endsWith('.db');

export function readerNamed(name: string): RecordReader {
  const reader = READERS.find(({ agent }) => agent === hookAgentOf(name));
  if (reader) return reader;
  throw new SheafError(
    'usage',
    `Sheaf cannot read the history of "${name}".`,
    'Use claude-code, codex, gemini, copilot, cursor or opencode.',
  );
}

export function transcriptsIn(path: string, warn: (message: string) => void): string[] {
  if (!statSync(path).isDirectory()) return [path];
  try {
    return readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
      const child = join(path, entry.name);
      if (entry.isDirectory()) return OTHER_FOLDERS.test(entry.name) ? [] : transcriptsIn(child, warn);
      return TRANSCRIPT.test(entry.name) || OPENCODE_DATABASE.test(entry.name) ? [child] : [];
    });
  } catch (error) {
    warn(asWarning(error, path));
    return [];
  }
}

export function historyOf({ agent }: RecordReader, warn: (message: string) => void): string[] {
  const places = [
    ...FILE_READERS.flatMap((reader) => (reader.agent === agent ? reader.folders() : [])),
    ...DATABASE_READERS.flatMap((reader) => (reader.agent === agent ? reader.databases() : [])),
  ];
  return places.filter((place) => existsSync(place)).flatMap((place) => transcriptsIn(place, warn));
}

/** By content, since one agent may run another's hooks. Nothing for a file that has no whole record yet. */
export async function readerFor(file: string): Promise<HistoryReader | undefined> {
  const position = { offset: 0, skipped: 0 };
  let seen = 0;
  for await (const record of recordsOf(file, position)) {
    const reader = FILE_READERS.find(({ recognises }) => recognises(record));
    if (reader) return reader;
    if (record.type !== 'file-history-snapshot' && ++seen === 50) break;
  }
  if (seen + position.skipped === 0) return undefined;
  const cure =
    'Sheaf reads the JSON lines of Claude Code, Codex, Gemini CLI, Copilot CLI and Cursor. If it is one, update Sheaf.';
  throw new SheafError('invalid', 'it is not a transcript in a known format.', cure);
}
