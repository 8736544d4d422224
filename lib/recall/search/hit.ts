import type { Ranked } from '../../engine/rank/score.ts';
import type { Snippet } from '../../engine/text/snippet.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { searchedProperties } from '../../store/index/searched-properties.ts';
import { type ListedNote, listed } from './listing.ts';

export interface Hit extends ListedNote {
  score: number;
  snippet: string;
  /** Start and end offsets, in `snippet`, of the words that matched. */
  highlights: [number, number][];
  /** The heading above the best passage. */
  heading: string;
  line: number;
  /** The number of the best passage, from 1, which `show` takes. */
  passage: number;
  /** Each signal's share of the score. They add up to it. */
  explain?: Record<string, number>;
  /** Set for a hit from another vault or a built index. */
  vault?: string;
}

type SnippetOf = (passage: string) => Snippet;

/** Shows why a note was found when its text does not: `author: Ada Lovelace`. */
function propertySnippet(view: View, note: SeenNote, snippetOf: SnippetOf): Snippet | undefined {
  const matching = searchedProperties(view.properties(note))
    .filter(([, values]) => snippetOf(values.join(', ')).highlights.length > 0)
    .map(([key, values]) => `${key}: ${values.join(', ')}`);
  return matching.length > 0 ? snippetOf(matching.join(' · ')) : undefined;
}

export function hitOf(view: View, { note: number, passage, score, signals }: Ranked, snippetOf: SnippetOf): Hit {
  const note = view.note(number);
  const { text, heading, line } = view.passage(note, passage);
  const ofText = snippetOf(text);
  const ofProperties = ofText.highlights.length === 0 ? propertySnippet(view, note, snippetOf) : undefined;
  const { snippet, highlights } = ofProperties ?? ofText;
  return {
    ...listed(note),
    score,
    snippet,
    highlights,
    heading: ofProperties ? '' : heading,
    line: ofProperties ? 1 : line + ofText.lineOffset,
    passage: passage + 1,
    explain: signals,
  };
}
