import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import { callOf } from './calls.ts';
import { contentText, type Fields, fieldsOf, type HistoryReader, itemsOf, stringOf, timeOf } from './reader.ts';

/** Messages are held until the end, so what their tools returned is dropped at once. */
function slim({ id, type, timestamp, content, displayContent, toolCalls }: Fields): Fields {
  const calls = itemsOf(toolCalls).map(({ id, name, args, status, result }) => {
    const hasFailed = name === 'run_shell_command' && /Exit Code: [1-9]/.test(JSON.stringify(result ?? ''));
    return { id, name, args, status: hasFailed ? 'error' : status };
  });
  const isSpoken = type === 'user' || type === 'gemini';
  return { id, type, timestamp, content: isSpoken ? contentText(displayContent ?? content) : '', toolCalls: calls };
}

async function* replay(records: AsyncIterable<Fields>): AsyncIterable<Fields> {
  const header: Fields = {};
  let messages = new Map<unknown, Fields>();
  for await (const record of records) {
    if ('$rewindTo' in record) {
      const at = [...messages.keys()].indexOf(record.$rewindTo);
      if (at >= 0) messages = new Map([...messages].slice(0, at));
    } else if ('id' in record) messages.set(record.id, slim(record));
    else {
      const { messages: all, ...fields } = fieldsOf(record.$set ?? record);
      Object.assign(header, fields);
      if (all) messages = new Map(itemsOf(all).map((message, at) => [message.id ?? at, slim(message)]));
    }
  }
  yield header;
  yield* messages.values();
}

export const gemini: HistoryReader = {
  agent: 'gemini',
  folders: () => [join(process.env.GEMINI_CLI_HOME || homedir(), '.gemini', 'tmp')],
  recognises: (record) => 'sessionId' in record && ('projectHash' in record || 'startTime' in record),
  replay,
  read(record) {
    const { type, sessionId, summary, kind } = record;
    if (sessionId)
      return [{ kind: 'about', id: stringOf(sessionId), title: stringOf(summary), isSubagent: kind === 'subagent' }];
    if (type !== 'user' && type !== 'gemini') return /^(?:info|warning|error)$/.test(String(type)) ? [] : undefined;
    const time = timeOf(record.timestamp);
    const calls = itemsOf(record.toolCalls).flatMap(({ id, name, args, status }): Happening[] => {
      const outcome = status === 'success' ? 'done' : status === 'error' ? 'failed' : 'refused';
      return [...callOf(id, name, args), { kind: 'result', id: stringOf(id) ?? '', outcome }];
    });
    const text = contentText(record.content).replace(/^<session_context>[\s\S]*/, '');
    return [{ kind: 'turn', role: type === 'user' ? 'user' : 'assistant', text, time }, ...calls];
  },
};
