import { typedByUser } from '../typed.ts';

export const HOOK_EVENTS = ['session-start', 'prompt', 'stop', 'pre-compact', 'session-end'] as const;
export type HookEvent = (typeof HOOK_EVENTS)[number];

export const HOOK_AGENTS = ['claude-code', 'codex', 'gemini', 'cursor', 'copilot', 'opencode'] as const;
export type HookAgent = (typeof HOOK_AGENTS)[number];

/** Each agent's own name for each event. */
export const EVENT_NAMES: Record<HookAgent, Record<HookEvent, string>> = {
  'claude-code': {
    'session-start': 'SessionStart',
    prompt: 'UserPromptSubmit',
    stop: 'Stop',
    'pre-compact': 'PreCompact',
    'session-end': 'SessionEnd',
  },
  codex: {
    'session-start': 'SessionStart',
    prompt: 'UserPromptSubmit',
    stop: 'Stop',
    'pre-compact': 'PreCompact',
    'session-end': 'SessionEnd',
  },
  gemini: {
    'session-start': 'SessionStart',
    prompt: 'BeforeAgent',
    stop: 'AfterAgent',
    'pre-compact': 'PreCompress',
    'session-end': 'SessionEnd',
  },
  cursor: {
    'session-start': 'sessionStart',
    prompt: 'beforeSubmitPrompt',
    stop: 'stop',
    'pre-compact': 'preCompact',
    'session-end': 'sessionEnd',
  },
  copilot: {
    'session-start': 'sessionStart',
    prompt: 'userPromptSubmitted',
    stop: 'agentStop',
    'pre-compact': 'preCompact',
    'session-end': 'sessionEnd',
  },
  // As its plugin hears of them.
  opencode: {
    'session-start': 'chat.message',
    prompt: 'chat.message',
    stop: 'session.status',
    'pre-compact': 'session.compacted',
    'session-end': 'dispose',
  },
};

/** `claude`, `gemini-cli` and the like, as people type them. */
export function hookAgentOf(name: string): HookAgent | undefined {
  const bare = name.toLowerCase().replace(/-(?:cli|code)$/, '');
  return HOOK_AGENTS.find((agent) => agent.replace('-code', '') === bare);
}

export interface HookInput {
  conversation?: string;
  cwd?: string;
  /** Only what the user typed. */
  prompt?: string;
  transcript?: string;
  /** The event, by the name that the running agent gives it. */
  event?: string;
  timestamp?: string;
  /** What set off a compaction: `manual` or `auto`. */
  trigger?: string;
}

/** Reads any agent's spelling of each field, since one agent may run another's hooks. */
export function readHookInput(payload: Record<string, unknown>): HookInput {
  const text = (...keys: string[]): string | undefined =>
    keys.flatMap((key) => payload[key]).find((value): value is string => typeof value === 'string' && value !== '');
  return {
    conversation: text('session_id', 'sessionId', 'conversation_id'),
    cwd: text('workspace_roots', 'cwd'),
    prompt: typedByUser(text('prompt') ?? '') || undefined,
    transcript: text('transcript_path', 'transcriptPath'),
    event: text('hook_event_name', 'hookEventName'),
    timestamp: text('timestamp'),
    trigger: text('trigger'),
  };
}

/** Gemini CLI escapes every angle bracket, and puts the text in a fence of its own that no note can close. */
function withoutAngleMarks(pack: string): string {
  return pack.replace(/^<[\w-]+>\n|\s*<\/[\w-]+>\s*$/g, '').replace(/^>(?= |$)/gm, '|');
}

/** What to print so that the agent adds `text` to the conversation. */
export function hookOutput(agent: HookAgent, event: HookEvent, text: string, input: HookInput = {}): object {
  const nested = (hookEventName: string, additionalContext: string): object => ({
    hookSpecificOutput: { hookEventName, additionalContext },
  });
  if (agent === 'cursor') return { additional_context: text };
  if (agent === 'copilot' || agent === 'opencode') {
    // VS Code runs Copilot's hooks under Claude Code's names, and reads a briefing only in Claude Code's form.
    const name = EVENT_NAMES['claude-code'][event];
    return { additionalContext: text, ...(input.event === name && nested(name, text)) };
  }
  return nested(EVENT_NAMES[agent][event], agent === 'gemini' ? withoutAngleMarks(text) : text);
}
