/** A variable that an agent sets in the shell where it runs commands. */
export interface ShellVariable {
  name: string;
  /** The actor, named as in the agent's hooks where it has any. */
  agent: string;
  /** The one value that counts. Otherwise any does. */
  value?: string;
  /** The person's own terminal can have it too. The agent's commands get no terminal, so it counts only without one. */
  isShared?: boolean;
}

/** The first that is set decides. An editor's agent may run a command-line one, so the editors come last. */
export const SHELL_VARIABLES: readonly ShellVariable[] = [
  // code.claude.com/docs/en/env-vars, from version 2.1.172.
  { name: 'CLAUDE_CODE_CHILD_SESSION', agent: 'claude-code' },
  // openai/codex, codex-rs/protocol/src/shell_environment.rs.
  { name: 'CODEX_THREAD_ID', agent: 'codex' },
  // openai/codex, codex-rs/core/src/spawn.rs. Versions without the variable above have these in a sandbox.
  { name: 'CODEX_SANDBOX', agent: 'codex' },
  { name: 'CODEX_SANDBOX_NETWORK_DISABLED', agent: 'codex' },
  // The documentation of the run_shell_command tool, in both.
  { name: 'GEMINI_CLI', agent: 'gemini' },
  { name: 'QWEN_CODE', agent: 'qwen' },
  // github/copilot-cli, changelog.md, version 0.0.421.
  { name: 'COPILOT_CLI', agent: 'copilot' },
  // OpenClaw's documentation of its exec tool. Other values mark other processes.
  { name: 'OPENCLAW_SHELL', agent: 'openclaw', value: 'exec' },
  // OpenCode's packages/opencode/src/index.ts sets it for the whole process, whose terminal pane inherits it.
  { name: 'OPENCODE', agent: 'opencode', isShared: true },
  // code.claude.com/docs/en/env-vars. The editor extensions also set it in their integrated terminals.
  { name: 'CLAUDECODE', agent: 'claude-code', isShared: true },
  // cursor.com/docs/agent/tools/terminal.
  { name: 'CURSOR_AGENT', agent: 'cursor' },
  // microsoft/vscode, toolTerminalCreator.ts.
  { name: 'COPILOT_AGENT', agent: 'copilot' },
];

/** Whether a variable's value says yes. */
export function isOn(value: string | undefined): boolean {
  return Boolean(value) && value !== '0' && value !== 'false';
}

/** The variable that shows this to be an agent's shell, if there is one. */
export function agentVariableIn(env: NodeJS.ProcessEnv, hasTerminal: () => boolean): ShellVariable | undefined {
  return SHELL_VARIABLES.find(
    ({ name, value, isShared }) => (value ? env[name] === value : isOn(env[name])) && !(isShared && hasTerminal()),
  );
}
