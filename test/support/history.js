import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const HOUR = 3_600_000;

/** A conversation's exchanges, `{ request, steps, answer }`, as the lines of a Claude Code transcript. */
export function transcriptOf({ id, exchanges }, cwd, start = Date.UTC(2026, 0, 5)) {
  let time = start;
  const said = (type, content) => {
    time += 1000;
    return `${JSON.stringify({ type, sessionId: id, cwd, timestamp: new Date(time).toISOString(), message: { content } })}\n`;
  };
  const step = ({ command, edit, failed = false }) => {
    const call = command
      ? { name: 'Bash', input: { command } }
      : { name: 'Edit', input: { file_path: join(cwd, edit), old_string: 'a', new_string: 'b' } };
    return (
      said('assistant', [{ type: 'tool_use', id: 't', ...call }]) +
      said('user', [{ type: 'tool_result', tool_use_id: 't', content: 'output', is_error: failed }])
    );
  };
  return exchanges
    .map(
      ({ request, steps = [], answer }) => said('user', request) + steps.map(step).join('') + said('assistant', answer),
    )
    .join('');
}

/** Writes conversations into a folder as transcripts, an hour apart and the oldest first. */
export function writeHistory(folder, conversations, cwd) {
  mkdirSync(folder, { recursive: true });
  for (const [at, conversation] of conversations.entries()) {
    const transcript = transcriptOf(conversation, cwd, Date.UTC(2026, 0, 5) + at * HOUR);
    writeFileSync(join(folder, `${conversation.id}.jsonl`), transcript);
  }
  return folder;
}

/** Notes, `{ title, type, text, project }`, as the files of a vault. */
export function filesOf(notes) {
  return Object.fromEntries(
    notes.map(({ title, type, text, project }) => [
      `${project ? `projects/${project}` : 'notes'}/${title}.md`,
      `---\ntype: ${type}\n---\n${text}\n`,
    ]),
  );
}
