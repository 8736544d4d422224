import { join } from 'node:path';
import { callOf } from './calls.ts';
import { agentHome, contentText, fieldsOf, type HistoryReader, stringOf, timeOf } from './reader.ts';

export const copilotHome = (): string => agentHome('COPILOT_HOME', '.copilot');

export const copilot: HistoryReader = {
  agent: 'copilot',
  folders: () => [join(copilotHome(), 'session-state')],
  recognises: (record) => 'data' in record && /^(?:session|user|assistant|tool)\./.test(String(record.type)),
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
    if (type === 'tool.execution_start') return callOf(fields.toolCallId, fields.toolName, fields.arguments);
    if (type !== 'tool.execution_complete') return String(type).startsWith('session.') ? [] : undefined;
    const ending = stringOf(fieldsOf(fields.result).content)?.slice(-80) ?? '';
    const hasFailed = fields.success === false || /exit code [1-9]\d*>\s*$/.test(ending);
    return [{ kind: 'result', id: stringOf(fields.toolCallId) ?? '', outcome: hasFailed ? 'failed' : 'done', time }];
  },
};
