import { cleaned, sessionId } from '../../../capture/conversation/conversation.ts';
import { brief } from '../../../capture/conversation/digest.ts';
import { inert } from '../../../capture/conversation/inert.ts';
import { dayOf, timestamp } from '../../../store/note/dates.ts';
import { normalizeLineEnds } from '../../../store/note/encoding.ts';
import { safeName } from '../../../store/note/paths.ts';
import { outsideFences } from '../fences.ts';
import type { Item } from '../reader.ts';
import type { Chat } from './shapes.ts';

const SPEAKERS = { user: 'User', assistant: 'Assistant' };

/** The note holds all that was said, since no transcript stays on the machine. An empty conversation gives none. */
export function chatItem(chat: Chat): Item | undefined {
  const { agent, id } = chat;
  const turns = chat.turns
    .map((turn) => ({ ...turn, text: cleaned(normalizeLineEnds(turn.text)).trim() }))
    .filter(({ text }) => text !== '');
  const [first] = turns;
  if (!first) return undefined;
  const title = brief(cleaned(chat.title ?? first.text), 80);
  const created = chat.created ?? first.time;
  const updated = turns.findLast(({ time }) => time)?.time;
  return {
    // Not the file, since each export has a new name.
    source: `${agent}:${id}`,
    title,
    path: `${agent}/${created ? `${dayOf(created)} ` : ''}${safeName(title)}.md`,
    body: turns.map(({ role, text }) => `## ${SPEAKERS[role]}\n\n${outsideFences(text, inert)}\n`).join('\n'),
    properties: {
      id: sessionId(agent, id),
      type: 'session',
      agent,
      conversation: id,
      created: created && timestamp(created),
      updated: updated && timestamp(updated),
    },
  };
}
