import { topicTerms } from '../../engine/text/analyze.ts';
import { edgesOf } from '../../store/links/link-graph.ts';
import { isVaultLink } from '../../store/links/resolver.ts';
import { fileNameOf } from '../../store/note/paths.ts';
import { type Evidence, type Shares, type Signal, wordClauses } from './signal.ts';

interface LinkIndex {
  /** Each note's links in either direction. */
  neighbours: Map<number, Set<number>>;
  /** The text of the links to each note. */
  inbound: Map<number, { from: number; text: string }[]>;
}

const TEXT_SHARE = 0.3;
const SPREAD_SHARE = 0.7;
/** The most that links add to a note that the words found, as a part of its score. */
const MOST_GAIN = 0.1;
/** A link draws a note towards the better one, by at most this part of the way. */
const LEAD_CLOSED = 0.25;
/** A link from a weaker note only settles a tie. */
const TIE_BREAK = 0.002;
const SOURCES = 5;
/** Notes that match no word come in by links alone only for a question of this many words, not for a look-up. */
const QUESTION_WORDS = 3;
/** A note with more links than this is a hub: only so many are read. */
const HUB = 50;

const indexes = new WeakMap<object, LinkIndex>();

/** Resolving every link takes time, so it is done only when one of the leaders has a link. */
function linkIndexFor({ view, leaders }: Evidence): LinkIndex | undefined {
  if (!leaders.slice(0, 2 * SOURCES).some(({ note }) => view.index.linksOf(note).some(isVaultLink))) return undefined;
  const edges = edgesOf(view);
  let known = indexes.get(edges);
  if (known) return known;
  known = { neighbours: new Map(), inbound: new Map() };
  const { neighbours, inbound } = known;
  for (const edge of edges) {
    const [from = -1, to = -1] = [edge.from, edge.to].map((path) => view.tree.byPath.get(path ?? '')?.number);
    if (to < 0 || from === to || !view.index.catalog.isInUse(from)) continue;
    neighbours
      .set(from, (neighbours.get(from) ?? new Set<number>()).add(to))
      .set(to, (neighbours.get(to) ?? new Set<number>()).add(from));
    if (!inbound.has(to)) inbound.set(to, []);
    inbound.get(to)?.push({ from, text: edge.label ?? fileNameOf(edge.target) });
  }
  indexes.set(edges, known);
  return known;
}

/** What other notes call a note when they link to it. */
export const linkText: Signal = (evidence) => {
  const { leaders, clauses, view } = evidence;
  const links = linkIndexFor(evidence);
  const shares: Shares = new Map();
  if (!links) return shares;
  const linked = leaders.slice(0, SOURCES).flatMap(({ note }) => [...(links.neighbours.get(note) ?? [])].slice(0, HUB));
  const isLeader = new Set(leaders.map(({ note }) => note));
  for (const note of new Set([...isLeader, ...linked])) {
    const visible = (links.inbound.get(note) ?? [])
      .slice(0, HUB)
      .filter(({ from }) => view.canSee(view.index.note(from)));
    const texts = visible.map(({ text }) => topicTerms(text));
    const counts = clauses.map(({ terms }) => texts.filter((words) => words.has(terms[0] ?? '')).length);
    const share = clauses.reduce(
      (sum, { worth }, at) => sum + (worth * (counts[at] ?? 0)) / ((counts[at] ?? 0) + 2),
      0,
    );
    if (share > 0) shares.set(note, TEXT_SHARE * share);
  }
  return shares;
};

/**
 * A note gains from its strongest link with one of the best notes, and a note with many links passes less on. Links
 * do not add up, or a table of contents and the pages around it would collect from every side.
 */
export const graph: Signal = (evidence) => {
  const { leaders } = evidence;
  const neighbours = linkIndexFor(evidence)?.neighbours;
  const shares: Shares = new Map();
  if (!neighbours) return shares;
  // Links reorder notes that are close, and never outweigh the words.
  const isQuestion = wordClauses(evidence).length >= QUESTION_WORDS || /^(?:wh|how)/i.test(evidence.query.text);
  const own = new Map(leaders.map(({ note, score }) => [note, score]));
  const weakest = Math.min(...own.values());
  const newcomerCap = isQuestion ? 0.9 * Math.max(weakest, evidence.top / 3) : 0;
  const capOf = (note: number): number => {
    const score = own.get(note);
    return score === undefined ? newcomerCap : MOST_GAIN * score;
  };
  const degree = (note: number): number => neighbours.get(note)?.size ?? 0;
  for (const { note: source, score } of leaders.slice(0, SOURCES)) {
    for (const near of neighbours.get(source) ?? []) {
      const activation = (SPREAD_SHARE * score) / Math.sqrt((degree(source) + 1) * (degree(near) + 1));
      // Two pages that link to each other would otherwise change places.
      const lead = Math.max(LEAD_CLOSED * (score - (own.get(near) ?? 0)), TIE_BREAK * score);
      shares.set(near, Math.max(shares.get(near) ?? 0, Math.min(activation, lead, capOf(near))));
    }
  }
  return shares;
};
