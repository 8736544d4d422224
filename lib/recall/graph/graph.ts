import { SheafError } from '../../base/errors.ts';
import { checkedCount } from '../../base/numbers.ts';
import { findNote } from '../../store/find-note.ts';
import { isCurrent } from '../../store/note/status.ts';
import type { Store } from '../../store/store.ts';
import type { Fact, Mentioned } from './knowledge.ts';
import { nameKeyOf } from './names.ts';
import { type GraphEdge, Network } from './network.ts';

export const GRAPH_VIEWS = ['neighbours', 'path', 'entities', 'facts', 'hubs', 'orphans', 'all'] as const;

export interface GraphOptions {
  /** Default: `path` with `to`, else `neighbours` with `note`, else `hubs`. */
  view?: (typeof GRAPH_VIEWS)[number];
  /** For `entities` and `facts`, any name or part of one. */
  note?: string;
  to?: string;
  /** How many links away a neighbour may be. Default: 1. */
  depth?: number;
  /** Default: 50; for `all`, none. */
  limit?: number;
}

export interface GraphNode {
  path: string;
  title: string;
  type: string;
  /** How many notes it is linked with. */
  links: number;
  distance?: number;
}

export interface GraphResult {
  nodes: GraphNode[];
  /** The links between those nodes. */
  edges: GraphEdge[];
  entities?: Mentioned[];
  facts?: Fact[];
}

type GraphView = (typeof GRAPH_VIEWS)[number];

const DEFAULT_LIMIT = 50;

function viewOf({ view, note, to }: GraphOptions): GraphView {
  if (view === undefined) {
    if (to) return 'path';
    return note ? 'neighbours' : 'hubs';
  }
  if (GRAPH_VIEWS.includes(view)) return view;
  throw new SheafError('usage', `There is no view "${view}".`, `Use one of: ${GRAPH_VIEWS.join(', ')}.`);
}

/** The names of the notes that a view starts and ends at. */
function endsOf(kind: GraphView, { note, to }: GraphOptions): string[] {
  const lacks = (what: string): SheafError =>
    new SheafError('usage', `The ${kind} view needs ${what}.`, 'See sheaf graph --help.');
  if (kind === 'neighbours') {
    if (note === undefined) throw lacks('a note');
    return [note];
  }
  if (kind === 'path') {
    if (note === undefined || to === undefined) throw lacks('two notes');
    return [note, to];
  }
  return [];
}

export async function graph(store: Store, options: GraphOptions = {}): Promise<GraphResult> {
  const { note } = options;
  const kind = viewOf(options);
  const limit = checkedCount('limit', options.limit ?? (kind === 'all' ? Number.POSITIVE_INFINITY : DEFAULT_LIMIT));
  const ends = await Promise.all(endsOf(kind, options).map((name) => findNote(store, name)));
  const [start = '', end = ''] = ends.map(({ path }) => path);
  const view = await store.current();
  const network = new Network(
    view,
    (candidate) => isCurrent(candidate) || candidate.path === start || candidate.path === end,
  );

  if (kind === 'entities' || kind === 'facts') {
    const { entities, facts, names } = (await import('./knowledge.ts')).readKnowledge(store, view, network);
    const wanted = note && nameKeyOf(names.find(note)?.name ?? note);
    const isWanted = (name: string): boolean => !wanted || ` ${nameKeyOf(name)} `.includes(` ${wanted} `);
    if (kind === 'entities')
      return { nodes: [], edges: [], entities: entities.filter(({ name }) => isWanted(name)).slice(0, limit) };
    return {
      nodes: [],
      edges: [],
      facts: facts.filter(({ subject, object }) => isWanted(subject) || isWanted(object)).slice(0, limit),
    };
  }

  const all = [...network.notes.keys()];
  const degree = (path: string): number => network.neighbours(path).size;
  const reached = kind === 'neighbours' ? network.reach(start, checkedCount('depth', options.depth ?? 1)) : undefined;
  const selections = {
    neighbours: () => [...(reached?.keys() ?? [])],
    path: () => network.pathBetween(start, end),
    hubs: () => all.filter((path) => degree(path) > 0).sort((a, b) => degree(b) - degree(a)),
    orphans: () => all.filter((path) => degree(path) === 0),
    all: () => all,
  };
  const paths = new Set(selections[kind]().slice(0, limit));
  const nodes = [...paths].map((path) => {
    const { title = path, type = 'note' } = network.notes.get(path) ?? {};
    return { path, title, type, links: degree(path), distance: reached?.get(path)?.distance };
  });
  return { nodes, edges: network.edges.filter((edge) => paths.has(edge.from) && paths.has(edge.to)) };
}
