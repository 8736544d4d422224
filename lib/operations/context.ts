import { DEPTHS, type Depth, extractor } from '../context/extracts.ts';
import { labelsOf } from '../context/item.ts';
import { type ModelRequest, requestFor } from '../context/messages.ts';
import { type Candidate, CLOSING, FRAMES, type Frame, fill, opening, type PackedNote } from '../context/pack.ts';
import { relevantOnly } from '../context/relevance.ts';
import { standingNotes } from '../context/standing.ts';
import { SheafError } from '../errors.ts';
import { hashOf } from '../note/note.ts';
import { property, textsOf } from '../note/properties.ts';
import { stripSecrets } from '../note/secrets.ts';
import { plainQuery, type Query } from '../rank/query.ts';
import { termWorths } from '../rank/score.ts';
import { type FindOptions, type Found, find } from '../search/find.ts';
import { passageText } from '../search/passage-text.ts';
import { claimTerms, visibleBody } from '../search/similar.ts';
import { overlap } from '../text/analyze.ts';
import { estimateTokens } from '../text/budget.ts';
import { checkedCount } from '../text/numbers.ts';
import { keyOf, logUse } from '../usage/log.ts';
import type { Store } from '../vault/store.ts';

export interface ContextOptions extends FindOptions {
  /** The most tokens that the pack may take. Default: 600. */
  budget?: number;
  /** Key sentences, extractive summaries or whole passages. `auto`, the default, gives as much as fits. */
  depth?: Depth | 'auto';
  /** How the model should treat the notes. Default: `augment`. */
  frame?: Frame;
  /** Start with the project's card, pinned notes, preferences and caveats. Default: true. */
  prefix?: boolean;
  /** Paths of notes that the conversation already has. */
  without?: string[];
  /** Also run the `queries` in the frontmatter of the vault's skill of this name. */
  skill?: string;
  /** Adds `request`, the pack and the question as that provider's messages. */
  as?: 'anthropic' | 'openai';
}

export interface ContextResult {
  /** Names the pack for `feedback`. */
  id: string;
  /** Empty when nothing is relevant. */
  text: string;
  tokens: number;
  notes: PackedNote[];
  /** The start of `text` that is the same for every question, until those notes change. */
  prefix: string;
  request?: ModelRequest;
}

const PREFIX_SHARE = 0.4;
const TOKENS_PER_NOTE = 100;
const SAME_CLAIM = 0.7;
/** Of a long prompt, the start and the end say what is wanted. */
const PROMPT_EDGE = 3000;

export async function context(owner: Store, prompt: string, options: ContextOptions = {}): Promise<ContextResult> {
  // A pack is for a model, whoever asks for it.
  const store = owner.as({ agent: true });
  const { frame = 'augment', depth = 'auto', without = [] } = options;
  const budget = checkedCount('budget', options.budget ?? 600);
  assertChoice('frame', frame, Object.keys(FRAMES));
  assertChoice('depth', depth, [...DEPTHS, 'auto']);
  const question = stripSecrets(
    prompt.length > 2 * PROMPT_EDGE ? `${prompt.slice(0, PROMPT_EDGE)}\n${prompt.slice(-PROMPT_EDGE)}` : prompt,
  );
  const queries = [question, ...(await skillQueries(store, options.skill))]
    .filter((text) => text.trim())
    .map(plainQuery);
  const most = Math.min(50, Math.max(3, Math.floor(budget / TOKENS_PER_NOTE)));
  const lists: Candidate[][] = [];
  let found: Found | undefined;
  for (const query of queries.length > 0 ? queries : [plainQuery('')]) {
    found = await find(store, query, 2 * most, options);
    lists.push(candidatesOf(store, found, query, depth, most));
  }
  const { view, project } = found as Found;
  // The queries take turns, so that each gets its best note in.
  const relevant = Array.from({ length: most }, (_, rank) => lists.flatMap((list) => list[rank] ?? [])).flat();

  const closing = (id: string): string => `Pack ${id}\n${CLOSING}`;
  const room = budget - estimateTokens(opening(frame)) - estimateTokens(closing('a1a1a1a1'));
  const standing = fill(options.prefix === false ? [] : standingNotes(store, view, project), room * PREFIX_SHARE, 1);
  const given = new Set([...without, ...standing.notes.map(({ path }) => path)]);
  const fresh = relevant.filter(({ note }) => !given.has(note.path) && given.add(note.path));
  const rest = fill(fresh, room - estimateTokens(standing.text), standing.notes.length + 1);
  const notes = relevant.length > 0 || queries.length === 0 ? [...standing.notes, ...rest.notes] : [];

  const id = hashOf(JSON.stringify([question, notes.map(({ path }) => path)])).slice(0, 8);
  const prefix = notes.length > 0 ? opening(frame) + standing.text : '';
  const text = prefix && prefix + rest.text + closing(id);
  const shown = relevant
    .filter(({ note }) => notes.some(({ path }) => path === note.path))
    .map(({ note }) => keyOf(note));
  const words = queries
    .flatMap(({ terms }) => terms.filter(({ position }) => position).map(({ typed }) => typed))
    .slice(0, 24);
  if (words.length > 0 && (shown.length > 0 || relevant.length === 0))
    logUse(store, { id, at: Date.now(), words, notes: [...new Set(shown)] });
  return {
    id,
    text,
    tokens: estimateTokens(text),
    notes,
    prefix,
    request: options.as && requestFor(options.as, text, prefix, prompt),
  };
}

function assertChoice(name: string, value: string, choices: string[]): void {
  if (!choices.includes(value))
    throw new SheafError('usage', `There is no ${name} "${value}".`, `Use one of: ${choices.join(', ')}.`);
}

function candidatesOf(
  store: Store,
  { view, ranked, clauses, project }: Found,
  query: Query,
  depth: Depth | 'auto',
  most: number,
): Candidate[] {
  const { index } = view;
  const read = (path: string): Buffer => store.read(path);
  const extract = extractor(termWorths(clauses));
  const candidates: Candidate[] = [];
  const claims: Set<string>[] = [];
  for (const { note: number, passage } of relevantOnly(ranked, query, index)) {
    const note = index.note(number);
    if (note.type === 'template') continue;
    const { text } = passageText(index, read, number, passage);
    const claim = claimTerms(note.title, text);
    if (claims.some((other) => overlap(claim, other) >= SAME_CLAIM)) continue;
    claims.push(claim);
    const extracts = extract(visibleBody(index, read, number), text);
    const renderings = (depth === 'auto' ? DEPTHS : [depth]).map((level) => stripSecrets(extracts[level]));
    if (candidates.push({ note, labels: labelsOf(note, view, project), renderings }) === most) break;
  }
  return candidates;
}

async function skillQueries(store: Store, skill: string | undefined): Promise<string[]> {
  if (skill === undefined) return [];
  const { index, tree } = await store.current();
  const number = tree.byPath.get(`skills/${skill}/SKILL.md`)?.number ?? -1;
  if (number < 0)
    throw new SheafError(
      'not_found',
      `The vault has no skills/${skill}/SKILL.md.`,
      'sheaf list --path skills shows its skills.',
    );
  return textsOf(property(index.properties(number), 'queries'));
}
