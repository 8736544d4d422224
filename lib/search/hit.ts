import type { NoteIndex } from '../index/note-index.ts';
import type { Ranked } from '../rank/score.ts';
import type { Snippet } from '../text/snippet.ts';
import type { Store } from '../vault/store.ts';
import { type ListedNote, listed } from './listing.ts';
import { passageText } from './passage-text.ts';

export interface Hit extends ListedNote {
  score: number;
  snippet: string;
  /** Start and end offsets, in `snippet`, of the words that matched. */
  highlights: [number, number][];
  /** The heading above the best passage. */
  heading: string;
  line: number;
  /** Each signal's share of the score. They add up to it. */
  explain?: Record<string, number>;
  /** Set for a hit from another vault or a built index. */
  vault?: string;
}

export function hitOf(
  store: Store,
  index: NoteIndex,
  { note, passage, score, signals }: Ranked,
  snippetOf: (passage: string) => Snippet,
): Hit {
  const { text, heading, line } = passageText(index, (path) => store.read(path), note, passage);
  const { snippet, highlights, lineOffset } = snippetOf(text);
  return {
    ...listed(index.note(note)),
    score,
    snippet,
    highlights,
    heading,
    line: line + lineOffset,
    explain: signals,
  };
}
