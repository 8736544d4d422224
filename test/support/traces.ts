import glob from 'fast-glob';
import { read } from './vaults.ts';

export const KEY = `ghp_${'a1B2'.repeat(9)}`;

/** A step that runs a command. */
export const ran = (command, more = {}) => ({ name: 'bash', arguments: { command }, ...more });

/** The user and the assistant by turns. */
export const turns = (...texts) => texts.map((text, at) => ({ role: at % 2 ? 'assistant' : 'user', text }));

/** The text of all files in a folder, but for git's own. */
export const everythingIn = (cwd) =>
  glob
    .sync('**', { cwd, dot: true, ignore: ['.git'] })
    .map((file) => read(cwd, file))
    .join('\n');

/** Lines of a Claude Code transcript, each from a role and its content. */
export const transcript = (sessionId, ...messages) =>
  messages.map(([type, content]) => `${JSON.stringify({ type, sessionId, message: { content } })}\n`).join('');
