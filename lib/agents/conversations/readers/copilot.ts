import { basename, dirname, join } from 'node:path';
import { callOf } from './calls.ts';
import { resultOf } from './output.ts';
import { agentHome, contentText, fieldsOf, type HistoryReader, stringOf, timeOf } from './reader.ts';

/** Families of events that hold nothing for a note, and the steps of a turn. */
const BOOKKEEPING =
  /^(?:session|system|hook|skill|subagent|permission|abort)\b|^assistant\.(?:turn_|reasoning|usage|intent)/;

export const copilotHome = (): string => agentHome('COPILOT_HOME', '.copilot');

export const copilot: HistoryReader = {
  agent: 'copilot',
  folders: () => [join(copilotHome(), 'session-state')],
  recognises: (record) => 'data' in record && /^(?:session|user|assistant|tool)\./.test(String(record.type)),
  conversationOf: (file) => basename(dirname(file)),
  read({ type, data, timestamp }) {
    const fields = fieldsOf(data);
    const time = timeOf(timestamp);
    if (type === 'session.start')
      return [{ kind: 'about', id: stringOf(fields.sessionId), cwd: stringOf(fieldsOf(fields.context).cwd) }];
    if (type === 'user.message') return [{ kind: 'turn', role: 'user', text: contentText(fields.content), time }];
    if (type === 'assistant.message') {
      const text = fields.parentToolCallId ? '' : contentText(fields.content ?? (fields.toolRequests && ''));
      return [{ kind: 'turn', role: 'assistant', text, time }];
    }
    if (type === 'tool.execution_start') return [callOf(fields.toolCallId, fields.toolName, fields.arguments)];
    if (type !== 'tool.execution_complete') return BOOKKEEPING.test(String(type)) ? [] : undefined;
    const output = stringOf(fieldsOf(fields.result).content, fieldsOf(fields.error).message) ?? '';
    const hasFailed = fields.success === false || /exit code [1-9]\d*>\s*$/.test(output.slice(-80));
    return [resultOf(fields.toolCallId, hasFailed ? 'failed' : 'done', output, time)];
  },
};
