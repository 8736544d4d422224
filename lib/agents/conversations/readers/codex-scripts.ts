import type { FileEdit, Happening } from '../../../capture/conversation/conversation.ts';
import { callOf } from './calls.ts';
import { type Outcome, resultOf } from './output.ts';
import { type Fields, fieldsOf, stringOf } from './reader.ts';

/** Most of Codex's models call one tool, with a script. What the script calls is recorded only in events. */
const SCRIPT_TOOL = 'exec';

const REPEATED_OR_IDLE = new Set([
  'UserMessage',
  'AgentMessage',
  'HookPrompt',
  'Plan',
  'Reasoning',
  'FunctionCallOutput',
  'DynamicToolCall',
  'CollabAgentToolCall',
  'SubAgentActivity',
  'WebSearch',
  'ImageView',
  'ImageGeneration',
  'Extension',
  'EnteredReviewMode',
  'ExitedReviewMode',
  'ContextCompaction',
]);

function editsOf(changes: unknown): FileEdit[] {
  return Object.entries(fieldsOf(changes)).flatMap(([path, given]): FileEdit[] => {
    const change = fieldsOf(given);
    if (change.type === 'add') return [{ path, after: stringOf(change.content) }];
    if (change.type === 'delete') return [{ path, before: stringOf(change.content) }];
    const [patch, movedTo] = [stringOf(change.unified_diff), stringOf(change.move_path)];
    return movedTo ? [{ path }, { path: movedTo, patch }] : [{ path, patch }];
  });
}

function outcomeOf({ status, success, exit_code: code }: Fields): Outcome {
  if (status === 'declined') return 'refused';
  return status === 'failed' || success === false || code ? 'failed' : 'done';
}

function callIn(id: string, item: Fields): { call: Happening; output: unknown } | undefined {
  if (item.type === 'CommandExecution')
    return { call: callOf(id, 'exec_command', item), output: item.aggregated_output };
  if (item.type === 'FileChange') {
    const call: Happening = { kind: 'call', id, tool: 'apply_patch', edits: editsOf(item.changes) };
    return { call, output: item.stderr || item.stdout };
  }
  if (item.type !== 'McpToolCall') return undefined;
  const output = fieldsOf(item.result).content ?? fieldsOf(item.error).message;
  return { call: callOf(id, `mcp__${item.server}__${item.tool}`, {}), output };
}

function readCompleted(item: Fields, time?: number): Happening[] | undefined {
  if (REPEATED_OR_IDLE.has(String(item.type))) return [];
  const id = stringOf(item.id) ?? '';
  const found = callIn(id, item);
  if (!found) return undefined;
  // The others repeat a call that the model made itself, or are commands that the user typed.
  if (!id.startsWith(`${SCRIPT_TOOL}-`)) return [];
  return [found.call, resultOf(id, outcomeOf(item), found.output, time)];
}

/** The calls that scripts made. All other events repeat the messages, or count tokens. */
export function readEvent(event: Fields, time?: number): Happening[] | undefined {
  if (event.type === 'item_completed') return readCompleted(fieldsOf(event.item), time);
  // Older files have no items, and this event for an edit.
  if (event.type === 'patch_apply_end') return readCompleted({ ...event, type: 'FileChange', id: event.call_id }, time);
  return [];
}
