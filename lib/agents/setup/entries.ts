import { EVENT_NAMES, HOOK_EVENTS, type HookAgent, type HookEvent } from '../hooks/formats.ts';

export const SERVER_NAME = 'sheaf';

/** What an agent runs. All three are absolute, since clients pass on neither PATH nor SHEAF_VAULT reliably. */
export interface Launch {
  node: string;
  binary: string;
  vault: string;
}

export interface ServerEntry {
  command: string;
  args: string[];
  env?: Record<string, string>;
}

export type Shell = 'sh' | 'powershell' | 'cmd';

export function serverEntry({ node, binary, vault }: Launch, extras?: object): ServerEntry {
  return { ...extras, command: node, args: [binary, 'mcp', '--vault', vault] };
}

/** OpenCode's form of an entry, in that of the other agents. */
export function withSeparateArgs(entry: unknown): unknown {
  const { command, environment } = (entry ?? {}) as { command?: unknown; environment?: unknown };
  return Array.isArray(command) ? { command: command[0], args: command.slice(1), env: environment } : entry;
}

/** Whether set-up wrote this entry, wherever Sheaf was installed at the time. */
export function isOwnServer(entry: unknown): entry is ServerEntry {
  const args = (entry as ServerEntry | null)?.args;
  return Array.isArray(args) && /[\\/]sheaf\.cjs$/.test(args[0] ?? '') && args[1] === 'mcp';
}

export function isOwnHook(handler: unknown): boolean {
  const { command, bash } = (handler ?? {}) as { command?: string; bash?: string };
  return /[\\/]sheaf\.cjs['"]? hook [a-z-]+ --agent [a-z-]+ --vault /.test(String(command ?? bash));
}

function commandLine(words: string[], shell: Shell): string {
  const quoted = words.map((word) => {
    if (/^[\w./-]+$/.test(word)) return word;
    // PowerShell takes curly quotes for straight ones.
    if (shell === 'powershell') return `'${word.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
    // Windows allows no double quote in a path, and takes forward slashes.
    if (shell === 'cmd') return `"${word.replaceAll('\\', '/')}"`;
    return `'${word.replaceAll("'", "'\\''")}'`;
  });
  return `${shell === 'powershell' ? '& ' : ''}${quoted.join(' ')}`;
}

/** The shell through which an agent runs its hooks on this system. */
export function shellOf(agent: HookAgent): Shell {
  if (process.platform !== 'win32') return 'sh';
  return agent === 'claude-code' ? 'cmd' : 'powershell';
}

/** One list item for each of the agent's events, by its own name for the event. */
export function hookEntries(agent: HookAgent, launch: Launch): Record<string, object> {
  return Object.fromEntries(HOOK_EVENTS.map((event) => [EVENT_NAMES[agent][event], hookEntry(agent, event, launch)]));
}

function hookWords(agent: HookAgent, event: HookEvent, { node, binary, vault }: Launch): string[] {
  return [node, binary, 'hook', event, '--agent', agent, '--vault', vault];
}

export function hookLine(agent: HookAgent, event: HookEvent, launch: Launch): string {
  return commandLine(hookWords(agent, event, launch), shellOf(agent));
}

function hookEntry(agent: HookAgent, event: HookEvent, launch: Launch): object {
  const words = hookWords(agent, event, launch);
  // Codex allows three seconds at most for the last one.
  const seconds = event === 'session-end' ? 3 : 10;
  if (agent === 'copilot')
    return {
      type: 'command',
      bash: commandLine(words, 'sh'),
      powershell: commandLine(words, 'powershell'),
      timeoutSec: seconds,
    };
  const command = hookLine(agent, event, launch);
  if (agent === 'cursor') return { command, timeout: seconds };
  return { hooks: [{ type: 'command', command, timeout: agent === 'gemini' ? seconds * 1000 : seconds }] };
}
