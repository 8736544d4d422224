import type { Properties } from '../note/frontmatter/yaml-values.ts';
import { type MarkedNote, type PublishSettings, whyUnpublished } from './audience.ts';

/** 0 for a note that may be published, 1 for one that may not, and 2 for a private one. */
export function strictnessOf(note: MarkedNote, publish?: PublishSettings): number {
  if (note.private) return 2;
  return whyUnpublished(note, publish) ? 1 : 0;
}

/**
 * The properties that keep text from `sources` as hidden as it was in the strictest of them. There are none if `target`,
 * the note that the text goes to, is that strict already.
 */
export function marksFrom(sources: MarkedNote[], publish?: PublishSettings, target?: MarkedNote): Properties {
  const needed = Math.max(0, ...sources.map((source) => strictnessOf(source, publish)));
  if (needed <= (target ? strictnessOf(target, publish) : 0)) return {};
  return needed === 2 ? { private: true } : { publish: false };
}
