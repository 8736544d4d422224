import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import { readIfPresent, readState } from '../../../store/system/files.ts';
import { typedByUser } from '../../typed.ts';
import { callOf } from './calls.ts';
import { GeminiLog, type Message } from './gemini-log.ts';
import { type Outcome, outputText, resultOf } from './output.ts';
import {
  contentText,
  type Fields,
  fieldsOf,
  foldersInEach,
  type HistoryReader,
  itemsOf,
  stringOf,
  timeOf,
} from './reader.ts';

const OUTCOMES: Record<string, Outcome> = { success: 'done', error: 'failed' };

function toolCall({ id, name, args, status, result }: Fields): Happening[] {
  const responses = itemsOf(result).map((part) => fieldsOf(fieldsOf(part.functionResponse).response));
  const output = stringOf(result) ?? outputText(responses.map(({ output, error }) => output ?? error));
  const hasFailed = name === 'run_shell_command' && /Exit Code: [1-9]/.test(output);
  return [callOf(id, name, args), resultOf(id, hasFailed ? 'failed' : (OUTCOMES[String(status)] ?? 'refused'), output)];
}

/** When Gemini CLI urges its model on, it records that with the text that it showed for the last request. */
function requestIn(content: string, shown: string): string {
  const isUrging = content !== shown && (content === 'Please continue.' || !typedByUser(content));
  return isUrging ? '' : typedByUser(shown);
}

/** Messages are held until the end, so each is reduced at once to what is needed of it. */
function messageOf(record: Fields, id: unknown): Message {
  const { type, displayContent } = record;
  if (type !== 'user' && type !== 'gemini') {
    const isNotice = type === 'info' || type === 'warning' || type === 'error';
    return { id, type, content: '', isAnswer: false, happenings: isNotice ? [] : undefined };
  }
  const [content, time] = [contentText(record.content), timeOf(record.timestamp)];
  const shown = contentText(displayContent ?? '') || content;
  const turn: Happening =
    type === 'user'
      ? { kind: 'turn', role: 'user', text: requestIn(content, shown), time }
      : { kind: 'turn', role: 'assistant', text: shown, time };
  const happenings = [turn, ...itemsOf(record.toolCalls).flatMap(toolCall)];
  return { id, type, content, isAnswer: Boolean(record.model), happenings };
}

async function* replay(records: AsyncIterable<Fields>): AsyncIterable<Fields> {
  const header: Fields = {};
  const log = new GeminiLog();
  for await (const record of records) {
    if ('$rewindTo' in record) log.rewindTo(record.$rewindTo);
    else if ('$patch' in record) {
      // Its updates only restate messages, or mask old output.
      const { removeIds } = fieldsOf(record.$patch);
      if (Array.isArray(removeIds)) log.replaced(removeIds);
    } else if ('id' in record) log.add(messageOf(record, record.id));
    else if ('$set' in record || 'sessionId' in record) {
      const { messages, ...fields } = fieldsOf(record.$set ?? record);
      Object.assign(header, fields);
      if (messages) log.replaceAll(itemsOf(messages).map((message, at) => messageOf(message, message.id ?? at)));
    } else yield { type: record.type ?? Object.keys(record)[0] };
  }
  const { sessionId, summary, kind } = header;
  const about = { kind: 'about', id: stringOf(sessionId), title: stringOf(summary), isSubagent: kind === 'subagent' };
  yield { happenings: [about] };
  for (const { type, happenings } of log.exchanged()) yield { type, happenings };
}

/** Gemini keeps the working directory beside its chats, not in them. */
function cwdOf(file: string): string | undefined {
  const folder = dirname(dirname(file));
  const marked = readIfPresent(join(folder, '.project_root'))?.toString().trim();
  const projects = readState<{ projects?: object }>(join(folder, '..', '..', 'projects.json'))?.projects ?? {};
  return marked || Object.entries(projects).find(([, name]) => name === basename(folder))?.[0];
}

export const gemini: HistoryReader = {
  agent: 'gemini',
  folders: () => foldersInEach(join(process.env.GEMINI_CLI_HOME || homedir(), '.gemini', 'tmp'), 'chats'),
  recognises: (record) => 'sessionId' in record && ('projectHash' in record || 'startTime' in record),
  cwdOf,
  replay,
  read: ({ happenings }) => happenings as Happening[] | undefined,
};
