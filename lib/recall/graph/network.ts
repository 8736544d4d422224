import { compareText } from '../../base/fold.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { edgesOf } from '../../store/links/link-graph.ts';
import { isCurrent } from '../../store/note/status.ts';

export interface GraphEdge {
  from: string;
  to: string;
  /** The property that holds the link, or the relation of a fact. A link in the body has none. */
  type?: string;
}

/** The visible notes in use, and the links between them, followed in either direction. */
export class Network {
  readonly notes = new Map<string, SeenNote>();
  readonly edges: GraphEdge[] = [];
  private readonly adjacent = new Map<string, Set<string>>();

  constructor(view: View, accept: (note: IndexedNote) => boolean = isCurrent) {
    const notes = view.notes().filter((note) => accept(note) && note.type !== 'template');
    for (const note of notes.sort((a, b) => compareText(a.path, b.path))) this.notes.set(note.path, note);
    const seen = new Set<string>();
    for (const { from, to = '', property } of edgesOf(view)) {
      const key = `${from}\0${to}\0${property}`;
      if (from === to || !this.notes.has(from) || !this.notes.has(to) || seen.has(key)) continue;
      seen.add(key);
      this.edges.push({ from, to, type: property });
      this.adjacent.set(from, this.neighbours(from).add(to)).set(to, this.neighbours(to).add(from));
    }
    this.edges.sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to));
  }

  neighbours(path: string): Set<string> {
    return this.adjacent.get(path) ?? new Set();
  }

  /** Each note within `depth` links of `start`, nearest first, with its distance and the note before it. */
  reach(start: string, depth: number): Map<string, { distance: number; via?: string }> {
    const reached = new Map<string, { distance: number; via?: string }>([[start, { distance: 0 }]]);
    for (const [path, { distance }] of reached) {
      if (distance >= depth) break;
      for (const next of [...this.neighbours(path)].sort())
        if (!reached.has(next)) reached.set(next, { distance: distance + 1, via: path });
    }
    return reached;
  }

  /** A shortest chain of links, or none. */
  pathBetween(from: string, to: string): string[] {
    const reached = this.reach(from, Number.POSITIVE_INFINITY);
    const chain: string[] = [];
    for (let at: string | undefined = to; at !== undefined && reached.has(at); at = reached.get(at)?.via)
      chain.unshift(at);
    return chain;
  }
}
