import type { GraphNode, GraphResult } from '../../../lib/recall/graph/graph.ts';

export interface Dot extends GraphNode {
  index: number;
  x: number;
  y: number;
  radius: number;
  tone: Tone;
  lines: Line[];
}

export interface Line {
  from: Dot;
  to: Dot;
  type?: string;
}

export interface Model {
  /** The most linked first. */
  dots: Dot[];
  byPath: Map<string, Dot>;
  lines: Line[];
  /** The colour of each kind of note and of link, commonest first. Past the last colour they repeat. */
  groups: Map<string, Tone>;
  linkTypes: Map<string, Tone>;
}

export const TONES = ['accent', 'teal', 'orange', 'blue', 'green', 'red'] as const;
export type Tone = (typeof TONES)[number] | 'muted';

function tonesFor(names: string[], tones: readonly Tone[]): Map<string, Tone> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const commonest = [...counts].sort((a, b) => b[1] - a[1]);
  return new Map(commonest.map(([name], at) => [name, tones[at % tones.length] ?? 'muted']));
}

export function modelOf({ nodes, edges }: GraphResult): Model {
  // Where nearly all notes have one type, folders tell more.
  const hasTypes = nodes.filter(({ type }) => type !== 'note').length > nodes.length / 20;
  const groupOf = ({ type, path }: GraphNode): string => (hasTypes ? type : (/^[^/]+\//.exec(path)?.[0] ?? '/'));
  const groups = tonesFor(nodes.map(groupOf), TONES);
  const dots = nodes
    .toSorted((a, b) => b.links - a.links)
    .map(
      (node, index): Dot => ({
        ...node,
        index,
        x: 0,
        y: 0,
        radius: 3 + Math.sqrt(node.links) * 1.2,
        tone: groups.get(groupOf(node)) ?? 'muted',
        lines: [],
      }),
    );
  const byPath = new Map(dots.map((dot) => [dot.path, dot]));
  const lines = edges.flatMap((edge): Line[] => {
    const [from, to] = [byPath.get(edge.from), byPath.get(edge.to)];
    return from && to ? [{ from, to, type: edge.type }] : [];
  });
  for (const line of lines) for (const end of [line.from, line.to]) end.lines.push(line);
  return {
    dots,
    byPath,
    lines,
    groups,
    linkTypes: tonesFor(
      edges.flatMap(({ type }) => type ?? []),
      TONES.toReversed(),
    ),
  };
}

export function otherEnd({ from, to }: Line, dot: Dot): Dot {
  return from === dot ? to : from;
}
