import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { asWarning, SheafError } from '../../base/errors.ts';
import { readIfPresent, readState } from '../../store/system/files.ts';
import { hookAgentOf } from '../hooks/formats.ts';
import { claudeCode } from './readers/claude-code.ts';
import { codex } from './readers/codex.ts';
import { copilot, copilotHome } from './readers/copilot.ts';
import { gemini } from './readers/gemini.ts';
import type { HistoryReader } from './readers/reader.ts';
import { recordsOf } from './records.ts';

export const READERS: HistoryReader[] = [gemini, codex, copilot, claudeCode];

const TRANSCRIPT = /\.jsonl(?:\.zst)?$|^session-.*\.json$|^session-store\.db$/;
const OTHER_FOLDERS = /^(?:subagents|tool-results|node_modules|files|\.git)$/;

export function readerNamed(name: string): HistoryReader {
  const reader = READERS.find(({ agent }) => agent === hookAgentOf(name));
  if (reader) return reader;
  throw new SheafError(
    'usage',
    `Sheaf cannot read the history of "${name}".`,
    'Use claude-code, codex, gemini or copilot.',
  );
}

export function transcriptsIn(path: string, warn: (message: string) => void): string[] {
  if (!statSync(path).isDirectory()) return [path];
  try {
    return readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
      const child = join(path, entry.name);
      if (entry.isDirectory()) return OTHER_FOLDERS.test(entry.name) ? [] : transcriptsIn(child, warn);
      return TRANSCRIPT.test(entry.name) ? [child] : [];
    });
  } catch (error) {
    warn(asWarning(error, path));
    return [];
  }
}

export function historyOf(reader: HistoryReader, warn: (message: string) => void): string[] {
  const places = [...reader.folders(), ...(reader === copilot ? [join(copilotHome(), 'session-store.db')] : [])];
  return places.filter((place) => existsSync(place)).flatMap((place) => transcriptsIn(place, warn));
}

/** By content, since one agent may run another's hooks. Nothing for a file that has no whole record yet. */
export async function readerFor(file: string): Promise<HistoryReader | undefined> {
  const cursor = { offset: 0, skipped: 0 };
  let seen = 0;
  for await (const record of recordsOf(file, cursor)) {
    const reader = READERS.find(({ recognises }) => recognises(record));
    if (reader) return reader;
    if (record.type !== 'file-history-snapshot' && ++seen === 50) break;
  }
  if (seen + cursor.skipped === 0) return undefined;
  const cure =
    'Sheaf reads the JSON lines of Claude Code, Codex, Gemini CLI and Copilot CLI. If it is one, update Sheaf.';
  throw new SheafError('invalid', 'it is not a transcript in a known format.', cure);
}

/** Gemini keeps the working directory beside its chats, not in them. */
export function geminiCwd(file: string): string | undefined {
  const folder = dirname(dirname(file));
  const marked = readIfPresent(join(folder, '.project_root'))?.toString().trim();
  const projects = readState<{ projects?: object }>(join(folder, '..', '..', 'projects.json'))?.projects ?? {};
  return marked || Object.entries(projects).find(([, name]) => name === basename(folder))?.[0];
}
