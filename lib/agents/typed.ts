/** What agents wrap in a tag and send as if the user had said it. A tag in backticks is only being talked about. */
const ADDED_TAGS = ['hook_context', 'session_context', 'system-reminder', 'task-notification', 'ide_\\w+'];
const ADDED_BLOCK = new RegExp(`(?<!\`)<(${ADDED_TAGS.join('|')})>[\\s\\S]*?(?:</\\1>|$)`, 'g');

/** Gemini CLI appends each `@file` to the prompt. A file may hold the closing line, so all the rest goes. */
const REFERENCED_FILES = /\n--- Content from referenced files ---[\s\S]*/;

/** Codex's editor extension puts open tabs and the selection first. */
const EDITOR_CONTEXT = /^# Context from my IDE[\s\S]*?## My request for Codex:/;

/** How the messages begin that an agent writes whole. */
const WRITTEN_BY_AGENT = [
  // Claude Code. Advice to the model follows the closing tag.
  '<task-notification>',
  // Gemini CLI
  'I ran the following shell command:\n```',
  '[System: You ',
  'System: Potential loop detected.',
  '### [System Note: ',
  "Here is the user's editor context as a JSON object.",
  "Here is a summary of changes in the user's editor context",
  'User has manually exited Plan Mode.',
];

/** The part of a prompt that a person wrote, which alone is searched for and kept. */
export function typedByUser(prompt: string): string {
  if (WRITTEN_BY_AGENT.some((start) => prompt.trimStart().startsWith(start))) return '';
  return prompt.replace(REFERENCED_FILES, '').replace(ADDED_BLOCK, '').replace(EDITOR_CONTEXT, '').trim();
}
