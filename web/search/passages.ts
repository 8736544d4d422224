import type { RankedPassage } from '../../lib/engine/rank/best-passages.ts';
import type { NoteCard, PassageGroup } from '../../lib/engine/shards/format.ts';
import type { Shards } from '../../lib/engine/shards/shards.ts';

export interface FoundPassage extends RankedPassage {
  card: NoteCard;
  heading: string;
  /** With the anchor of the heading. */
  url: string;
  text: string;
}

export async function loadPassages(shards: Shards, wanted: RankedPassage[]): Promise<FoundPassage[]> {
  const groups = await shards.groupsWith(wanted);
  return wanted.map(({ note, passage, score }, at) => {
    const { card, first, passages } = groups[at] as PassageGroup;
    const [heading, anchor, text] = passages[passage - first] ?? ['', '', ''];
    const url = anchor && !card.url.includes('#') ? `${card.url}#${encodeURIComponent(anchor)}` : card.url;
    return { note, passage, score, card, heading, url, text };
  });
}
