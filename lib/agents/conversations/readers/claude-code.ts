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
  itemsOf,
  stringOf,
  timeOf,
} from './reader.ts';

const NOT_TYPED = /^\s*(?:<(?:command-|local-command-|bash-|task-notification)|\[Request interrupted)/;
const EDITOR_STATE = /<(ide_\w+)>[\s\S]*?<\/\1>/g;
const BOOKKEEPING =
  /^(?:system|attachment|progress|queue-operation|last-prompt|pr-link|file-history-snapshot|permission-mode)$/;

function toolUse(block: Fields, time?: number): Happening[] {
  if (block.type === 'tool_use') return callOf(block.id, block.name, block.input);
  if (block.type !== 'tool_result') return [];
  const isRefused = /^(?:The user doesn't want|Permission )/.test(stringOf(block.content) ?? '');
  const outcome = block.is_error ? (isRefused ? 'refused' : 'failed') : 'done';
  return [{ kind: 'result', id: stringOf(block.tool_use_id) ?? '', outcome, time }];
}

/** A slash command with arguments is a request. */
function typed(text: string): string {
  if (!NOT_TYPED.test(text)) return text.replace(EDITOR_STATE, '');
  const [name, args] = ['name', 'args'].map((part) => new RegExp(`<command-${part}>([^<]*)`).exec(text)?.[1]?.trim());
  return name && args && !/^\/(?:model|compact|resume|rename)$/.test(name) ? `${name} ${args}` : '';
}

export const claudeCode: HistoryReader = {
  agent: 'claude-code',
  folders: () => [join(agentHome('CLAUDE_CONFIG_DIR', '.claude'), 'projects')],
  recognises: (record) =>
    'leafUuid' in record || ('type' in record && ('sessionId' in record || 'parentUuid' in record)),
  read(record) {
    const { type: role } = record;
    if (role === 'summary' || role === 'ai-title' || role === 'custom-title')
      return [{ kind: 'about', title: stringOf(record.customTitle, record.aiTitle, record.summary) }];
    if (role !== 'user' && role !== 'assistant') return BOOKKEEPING.test(String(role)) ? [] : undefined;
    const { content } = fieldsOf(record.message);
    if (typeof content !== 'string' && !Array.isArray(content)) throw drifted('a message has no message.content.');
    const time = timeOf(record.timestamp);
    const tools = itemsOf(content).flatMap((block) => toolUse(block, time));
    const isOwn = !(record.isSidechain || record.isMeta || record.isCompactSummary || record.isApiErrorMessage);
    const text = isOwn ? contentText(content) : '';
    return [
      { kind: 'about', id: stringOf(record.sessionId), cwd: stringOf(record.cwd) },
      { kind: 'turn', role, text: role === 'user' ? typed(text) : text, time },
      ...tools,
    ];
  },
};
