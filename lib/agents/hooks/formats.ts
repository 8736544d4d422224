export const HOOK_EVENTS = ['session-start', 'prompt', 'stop', 'pre-compact', 'session-end'] as const;
export type HookEvent = (typeof HOOK_EVENTS)[number];

export const HOOK_AGENTS = ['claude-code', 'codex', 'gemini', 'cursor', 'copilot'] as const;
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
};

/** `claude`, `gemini-cli` and the like, as people type them. */
export function hookAgentOf(name: string): HookAgent | undefined {
  const bare = name.toLowerCase().replace(/-(?:cli|code)$/, '');
  return HOOK_AGENTS.find((agent) => agent.replace('-code', '') === bare);
}

export interface HookInput {
  conversation?: string;
  cwd?: string;
  prompt?: string;
  transcript?: string;
}

/** Reads any agent's spelling of each field, since one agent may run another's hooks. */
export function readHookInput(payload: Record<string, unknown>): HookInput {
  const text = (...keys: string[]): string | undefined =>
    keys.flatMap((key) => payload[key]).find((value): value is string => typeof value === 'string' && value !== '');
  return {
    conversation: text('session_id', 'sessionId', 'conversation_id'),
    cwd: text('workspace_roots', 'cwd'),
    prompt: text('prompt'),
    transcript: text('transcript_path', 'transcriptPath'),
  };
}

/** What to print so that the agent adds `text` to the conversation. */
export function hookOutput(agent: HookAgent, event: HookEvent, text: string): object {
  if (agent === 'cursor') return { additional_context: text };
  if (agent === 'copilot') return { additionalContext: text };
  return { hookSpecificOutput: { hookEventName: EVENT_NAMES[agent][event], additionalContext: text } };
}
