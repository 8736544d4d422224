import { join } from 'node:path';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import { typedByUser } from '../../typed.ts';
import { callOf } from './calls.ts';
import { resultOf } from './output.ts';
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

const NOT_TYPED = /^\s*(?:<(?:command-|local-command-|bash-)|\[Request interrupted)/;

/** Records about the session, its settings and its files, as public parsers list them. */
const BOOKKEEPING = new Set([
  'system',
  'progress',
  'queue-operation',
  'last-prompt',
  'pr-link',
  'tag',
  'mode',
  'permission-mode',
  'cost-state',
  'agent-name',
  'agent-color',
  'agent-setting',
  'worktree-state',
  'bridge-session',
  'isolation-latch',
  'relocated',
  'fork-context-ref',
  'content-replacement',
  'attribution-snapshot',
  'file-history-snapshot',
  'file-history-delta',
  'api-request',
  'api-request-shape',
  'api-request-blob',
]);

function toolUse(block: Fields, time?: number): Happening[] {
  if (block.type === 'tool_use') return [callOf(block.id, block.name, block.input)];
  if (block.type !== 'tool_result') return [];
  const isRefused = /^(?:The user doesn't want|Permission )/.test(stringOf(block.content) ?? '');
  const outcome = block.is_error ? (isRefused ? 'refused' : 'failed') : 'done';
  return [resultOf(block.tool_use_id, outcome, block.content, time)];
}

/** A slash command with arguments is a request. */
function typed(text: string): string {
  if (!NOT_TYPED.test(text)) return typedByUser(text);
  const [name, args] = ['name', 'args'].map((part) => new RegExp(`<command-${part}>([^<]*)`).exec(text)?.[1]?.trim());
  return name && args && !/^\/(?:model|compact|resume|rename)$/.test(name) ? `${name} ${args}` : '';
}

/** A message that is typed during a turn is only attached to it. Tasks and other agents report in the same way. */
function queued({ attachment, isSidechain, timestamp }: Fields): Happening[] | undefined {
  const { type, commandMode = 'prompt', origin, isMeta, prompt } = fieldsOf(attachment);
  if (type !== 'queued_command' || commandMode === 'task-notification' || commandMode === 'bash') return [];
  if (commandMode !== 'prompt') return undefined;
  if ((fieldsOf(origin).kind ?? 'human') !== 'human' || isMeta || isSidechain) return [];
  return [{ kind: 'turn', role: 'user', text: typed(contentText(prompt)), time: timeOf(timestamp) }];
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
    if (role === 'attachment') return queued(record);
    if (role !== 'user' && role !== 'assistant') return BOOKKEEPING.has(String(role)) ? [] : undefined;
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
