import { shorten } from '../../base/strings.ts';
import { makesClaims } from '../../recall/compare/survey.ts';
import { CLOSING, fill, opening, type PackedNote, partOf } from '../../recall/context/pack.ts';
import { neighboursOf } from '../../recall/search/similar.ts';
import type { ClearedText } from '../../store/gate/cleared.ts';
import { reshaped } from '../../store/gate/cleared.ts';
import type { Store } from '../../store/store.ts';

const LONGEST_EXCERPT = 600;

/**
 * What the vault already says about a text, in a project. It is no context pack, which would log the text's words and
 * might send them to an embedding provider.
 */
export async function knownAbout(
  owner: Store,
  project: string | undefined,
  body: string,
  budget: number,
): Promise<{ text: ClearedText; notes: PackedNote[] }> {
  const store = owner.as({ agent: true });
  const offers = neighboursOf({ title: '', body }, await store.current())
    .filter(({ note }) => makesClaims(note) && (!note.project || note.project === project))
    .map(({ note, body: said, similarity }) => ({
      source: { note, labels: [] },
      priority: similarity,
      choices: () => [partOf(reshaped(said, (text) => shorten(text, LONGEST_EXCERPT)))],
    }));
  const { text, notes } = fill(offers, budget, 1);
  return { text: reshaped(text, (items) => items && opening('augment') + items + CLOSING), notes };
}
