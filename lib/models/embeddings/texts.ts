import { createHash } from 'node:crypto';
import { clearText } from '../../store/gate/censor.ts';
import type { ClearedText, SeenNote } from '../../store/gate/cleared.ts';
import { joined, reshaped } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { withoutHidden } from '../../store/note/markdown/without-hidden.ts';

/** Keeps a text within what hosted models take. */
const MOST_CHARACTERS = 4000;

export function keyOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}

/** A question as a provider may see it. */
export function sendable(question: string): ClearedText {
  return reshaped(clearText(withoutHidden(question)), shortened);
}

function shortened(text: string): string {
  const short = text.replace(/\s+/g, ' ').trim().slice(0, MOST_CHARACTERS);
  // Half a character is refused as invalid JSON.
  return short.replace(/[\uD800-\uDBFF]$/, '');
}

/** What a provider gets of each passage, which is empty for one with nothing to say. Nothing for a note that has just changed. */
export function passageTexts(view: View, note: SeenNote): ClearedText[] | undefined {
  if (!view.isAsIndexed(note)) return undefined;
  const title = reshaped(note, ({ title: words }) => shortened(words));
  const { passages } = view.index.layout(note.number);
  if (passages.length === 0) return [title];
  return passages.map((_, at) => {
    const passage = view.passage(note, at);
    const text = reshaped(passage.text, shortened);
    return text || at === 0 ? joined([title, reshaped(passage.heading, shortened), text], '\n') : text;
  });
}
