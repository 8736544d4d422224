import { SheafError } from '../../base/errors.ts';
import { markedOf, type Note, parseNote } from '../note/note.ts';
import type { Store } from '../store.ts';
import { whyUnpublished } from './audience.ts';
import { strictnessOf } from './inherit.ts';

/** A note's folder and name can hide it. Only the owner may move it into wider view, and gets the warnings returned. */
export async function checkMove(store: Store, note: Note, to: string): Promise<string[]> {
  const { publish } = await store.config();
  const [before, after] = [markedOf(note), markedOf(parseNote(to, note.text))];
  if (strictnessOf(after, publish) >= strictnessOf(before, publish)) return [];
  const reason = before.doubt ?? whyUnpublished(before, publish);
  const [hiddenFrom, mark] = before.private ? ['agents', 'private: true'] : ['the public', 'publish: false'];
  if (store.access.agent || store.access.byToken)
    throw new SheafError(
      'forbidden',
      `${note.path} is kept from ${hiddenFrom} (${reason}), and at ${to} it would not be.`,
      `Ask the vault's owner to move it, or set ${mark} in it first.`,
    );
  return [`${to} is no longer kept from ${hiddenFrom} (before: ${reason}). Set ${mark} in it to hide it again.`];
}
