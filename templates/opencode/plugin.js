// Written by sheaf setup, which replaces or removes this file. It runs Sheaf's hooks for OpenCode's events.
import { execFile } from 'node:child_process';

const LAUNCH = {};
const TIMEOUT = 10_000;

/** Gives the context that the hook has for the conversation. A hook that fails must not disturb OpenCode. */
function hook(event, input) {
  const args = [LAUNCH.binary, 'hook', event, '--agent', 'opencode', '--vault', LAUNCH.vault];
  return new Promise((resolve) => {
    const child = execFile(LAUNCH.node, args, { timeout: TIMEOUT, windowsHide: true }, (_, stdout) => resolve(stdout));
    child.stdin.on('error', () => {}).end(JSON.stringify(input));
  })
    .then((stdout) => JSON.parse(stdout).additionalContext)
    .catch(() => '');
}

export const Sheaf = async ({ directory }) => {
  const subagents = new Set();
  const started = new Set();
  const briefed = new Set();
  let latest = Promise.resolve();
  /** OpenCode does not wait for the handlers of events, so they take turns here. */
  const run = (event, session, prompt) => {
    latest = latest.then(() => hook(event, { session_id: session, cwd: directory, prompt }));
    return latest;
  };

  return {
    async 'chat.message'({ sessionID }, { message, parts }) {
      if (subagents.has(sessionID) || parts.length === 0) return;
      const typed = parts.filter(({ type, synthetic }) => type === 'text' && !synthetic).map(({ text }) => text);
      const briefing = briefed.has(sessionID) ? '' : await run('session-start', sessionID);
      started.add(sessionID);
      briefed.add(sessionID);
      const text = [briefing, await run('prompt', sessionID, typed.join('\n'))].filter(Boolean).join('\n\n');
      // Parts are ordered by their ids. The model gets a synthetic one, and the user does not see it.
      const id = `${parts.at(-1).id}sheaf`;
      if (text) parts.push({ id, sessionID, messageID: message.id, type: 'text', synthetic: true, text });
    },

    async event({ event: { type, properties } }) {
      if (type === 'session.created' && properties.info.parentID) subagents.add(properties.info.id);
      const session = properties?.sessionID;
      if (!started.has(session)) return;
      if (type === 'session.status' && properties.status.type === 'idle') await run('stop', session);
      if (type === 'session.compacted') {
        // The summary has replaced the briefing too.
        briefed.delete(session);
        await run('pre-compact', session);
      }
    },

    async dispose() {
      await Promise.all([...started].map((session) => run('session-end', session)));
    },
  };
};
