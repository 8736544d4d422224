import type { BasicFilter } from '../../lib/engine/rank/filter.ts';
import type { Nearest } from '../../lib/engine/rank/nearest.ts';
import type { NoteCard } from '../../lib/engine/shards/format.ts';

export interface WebSearchOptions extends BasicFilter {
  /** Default: 10. */
  limit?: number;
  /** Lifts recent notes by up to a half. A number is the age in days at which the lift has halved; `true` is 90. */
  recency?: boolean | number;
}

export interface WebContextOptions extends WebSearchOptions {
  /** The most notes to take passages from. Default: 6. */
  limit?: number;
  budget?: number;
}

export interface WebSearchResult {
  hits: WebHit[];
  /** The question's words that no note has, and those that were searched in their place. */
  nearest?: Nearest[];
}

export interface WebHit extends NoteCard {
  score: number;
  /** The matching passage, as markdown. `url` carries the anchor of its heading. */
  text: string;
  heading: string;
  snippet: string;
  /** Start and end offsets, in `snippet`, of the words that matched. */
  highlights: [number, number][];
}

export interface WebNote extends NoteCard {
  /** The published markdown. */
  text: string;
}
