import { asWarning } from '../../base/errors.ts';
import { readUserConfig } from '../../store/settings/config.ts';
import type { Signal } from './signal.ts';

/** The nearest note gains nearly as much as the best words earn, so it can pass weak matches with no word at all. */
const SHARE = 0.8;

/** Nearness by the user's model. Without one, none of its code is loaded. */
export const embedding: Signal = async (evidence) => {
  try {
    const { embeddings } = await readUserConfig();
    if (!embeddings?.provider) return new Map();
    const { matchesFor } = await import('./embedding-query.ts');
    const matches = await matchesFor(evidence, embeddings);
    const shares = new Map(matches.map(({ note, strength }) => [note, SHARE * evidence.top * strength]));
    return Object.assign(shares, { passages: new Map(matches.map(({ note, passage }) => [note, passage])) });
  } catch (error) {
    // A search does not fail on broken settings.
    evidence.store.warn(asWarning(error));
    return new Map();
  }
};
