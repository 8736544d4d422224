import { join } from 'node:path';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import { typedByUser } from '../../typed.ts';
import { callOf } from './calls.ts';
import { readEvent } from './codex-scripts.ts';
import { type Outcome, outputText, resultOf } from './output.ts';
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

const INJECTED_TAGS =
  'environment_context|user_instructions|turn_aborted|user_shell_command|skill|subagent_notification';
const INJECTED = new RegExp(`^\\s*(?:# AGENTS\\.md instructions|<(?:${INJECTED_TAGS})>)`);
const EXIT_CODE = /(?:^Exit code:|^Process exited with code|"exit_code":) ?(-?\d+)/m;

/** Records and items that hold nothing for a note. A compaction repeats old turns. */
const BOOKKEEPING = new Set([
  'compacted',
  'turn_context',
  'world_state',
  'token_usage_record',
  'dynamic_tools_updated',
  'security_risk_score',
  'inter_agent_communication',
  'inter_agent_communication_metadata',
  'reasoning',
  'additional_tools',
  'agent_message',
  'compaction',
  'context_compaction',
  'ghost_snapshot',
  'tool_search_call',
  'tool_search_output',
  'web_search_call',
  'image_generation_call',
]);

function outcomeOf(text: string): Outcome {
  // A script's own commands have their own results.
  if (text.startsWith('Script ')) return text.startsWith('Script failed') ? 'failed' : 'done';
  if (/^(?:\w+ )*(?:rejected|aborted)/.test(text.slice(0, 40))) return 'refused';
  const code = EXIT_CODE.exec(text.startsWith('{') ? text.slice(-200) : text.slice(0, 300))?.[1] ?? '0';
  return code !== '0' || text.startsWith('apply_patch verification failed') ? 'failed' : 'done';
}

/** Newer files say where each part of a message came from. */
function spokenParts({ content, internal_chat_message_metadata_passthrough: about }: Fields): string[] {
  const kinds = fieldsOf(fieldsOf(about).content_item_kinds);
  const isSpoken = (at: number): boolean => /^(?:user|unknown)\b/.test(stringOf(kinds[at]) ?? 'unknown');
  const parts = (Array.isArray(content) ? content : [content]).map(contentText);
  return parts.filter((part, at) => isSpoken(at) && !INJECTED.test(part));
}

function readItem(item: Fields, time?: number): Happening[] | undefined {
  const { type, role } = item;
  if (type === 'function_call' || type === 'custom_tool_call')
    return [callOf(item.call_id, item.name, item.arguments ?? item.input)];
  if (type === 'local_shell_call') return [callOf(item.call_id, 'shell', item.action)];
  if (type === 'function_call_output' || type === 'custom_tool_call_output') {
    const output = outputText(item.output);
    return [resultOf(item.call_id, outcomeOf(output), output, time)];
  }
  if (type !== 'message') return BOOKKEEPING.has(String(type)) ? [] : undefined;
  if (role === 'assistant') return [{ kind: 'turn', role, text: contentText(item.content), time }];
  return role === 'user' ? [{ kind: 'turn', role, text: typedByUser(spokenParts(item).join('\n')), time }] : [];
}

export const codex: HistoryReader = {
  agent: 'codex',
  folders: () => ['sessions', 'archived_sessions'].map((name) => join(agentHome('CODEX_HOME', '.codex'), name)),
  recognises: (record) => 'payload' in record && 'type' in record,
  kindOf({ type, payload }) {
    const { type: inner, item } = fieldsOf(payload);
    return stringOf(fieldsOf(item).type, type === 'response_item' ? inner : type);
  },
  read({ type, payload, timestamp }) {
    const fields = fieldsOf(payload);
    if (type === 'response_item') return readItem(fields, timeOf(timestamp));
    if (type === 'event_msg') return readEvent(fields, timeOf(timestamp));
    if (type !== 'session_meta') return BOOKKEEPING.has(String(type)) ? [] : undefined;
    const id = stringOf(fields.id);
    if (!id) throw drifted('session_meta has no id.');
    return [{ kind: 'about', id, cwd: stringOf(fields.cwd), isSubagent: 'subagent' in fieldsOf(fields.source) }];
  },
};
