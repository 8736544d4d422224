import { join } from 'node:path';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import { callOf } from './calls.ts';
import {
  agentHome,
  contentText,
  drifted,
  type Fields,
  fieldsOf,
  type HistoryReader,
  stringOf,
  timeOf,
} from './reader.ts';

const INJECTED =
  /^\s*(?:# AGENTS\.md instructions|<(?:environment_context|user_instructions|turn_aborted|user_shell_command|skill|subagent_notification)>)/;
const EXIT_CODE = /(?:^Exit code:|^Process exited with code|"exit_code":) ?(-?\d+)/m;

function outcomeOf(output: unknown): 'done' | 'failed' | 'refused' {
  const text = typeof output === 'string' || Array.isArray(output) ? contentText(output) : JSON.stringify(output ?? '');
  if (/^(?:\w+ )*(?:rejected|aborted)/.test(text.slice(0, 40))) return 'refused';
  const code = EXIT_CODE.exec(text.startsWith('{') ? text.slice(-200) : text.slice(0, 300))?.[1] ?? '0';
  return code !== '0' || text.startsWith('apply_patch verification failed') ? 'failed' : 'done';
}

function readItem(item: Fields, time?: number): Happening[] | undefined {
  const { type, role, content } = item;
  if (type === 'function_call' || type === 'custom_tool_call')
    return callOf(item.call_id, item.name, item.arguments ?? item.input);
  if (type === 'local_shell_call') return callOf(item.call_id, 'shell', item.action);
  if (type === 'function_call_output' || type === 'custom_tool_call_output')
    return [{ kind: 'result', id: stringOf(item.call_id) ?? '', outcome: outcomeOf(item.output), time }];
  if (type !== 'message') return undefined;
  if (role !== 'user' && role !== 'assistant') return [];
  const parts = (Array.isArray(content) ? content : [content]).map(contentText);
  const text = parts.filter((part) => !INJECTED.test(part)).join('\n');
  return [
    { kind: 'turn', role, text: text.replace(/^# Context from my IDE[\s\S]*?## My request for Codex:/, ''), time },
  ];
}

export const codex: HistoryReader = {
  agent: 'codex',
  folders: () => ['sessions', 'archived_sessions'].map((name) => join(agentHome('CODEX_HOME', '.codex'), name)),
  recognises: (record) => 'payload' in record && 'type' in record,
  read({ type, payload, timestamp }) {
    const fields = fieldsOf(payload);
    if (type === 'response_item') return readItem(fields, timeOf(timestamp));
    // Events repeat the messages, and a compaction repeats old turns.
    if (type !== 'session_meta') return /^(?:event_msg|compacted|turn_context)$/.test(String(type)) ? [] : undefined;
    const id = stringOf(fields.id);
    if (!id) throw drifted('session_meta has no id.');
    return [{ kind: 'about', id, cwd: stringOf(fields.cwd), isSubagent: 'subagent' in fieldsOf(fields.source) }];
  },
};
