/** Matches every variable by which the command line knows an agent's shell. */
export const AGENT_VARIABLES = /^(CLAUDE|CODEX|GEMINI|QWEN|COPILOT|CURSOR|OPENCLAW|OPENCODE)/;
