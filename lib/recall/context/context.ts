import { SheafError } from '../../base/errors.ts';
import { checkedCount } from '../../base/numbers.ts';
import type { Nearest } from '../../engine/rank/nearest.ts';
import { remarkOf } from '../../engine/rank/nearest.ts';
import { plainQuery } from '../../engine/rank/query.ts';
import { estimateTokens } from '../../engine/text/budget.ts';
import type { ClearedText } from '../../store/gate/cleared.ts';
import { reshaped } from '../../store/gate/cleared.ts';
import { hashOf } from '../../store/note/note.ts';
import { property, textsOf } from '../../store/note/properties.ts';
import { stripSecrets } from '../../store/secrets/strip.ts';
import type { Store } from '../../store/store.ts';
import type { FindOptions } from '../search/find.ts';
import { keyOf, logUse, sizeOf, type Use } from '../usage/log.ts';
import { standingNotes } from './always-given.ts';
import { askerIn } from './asker.ts';
import { DEPTHS, type Depth } from './extracts.ts';
import { gather } from './gather.ts';
import { asData } from './item.ts';
import { type ModelRequest, requestFor } from './messages.ts';
import { CLOSING, FRAMES, type Frame, fill, opening, type PackedNote, type Source } from './pack.ts';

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
  /** Empty when nothing is relevant, unless the frame is `constrain`. */
  text: string;
  tokens: number;
  notes: PackedNote[];
  /** The start of `text` that is the same for every question, until those notes change. */
  prefix: string;
  request?: ModelRequest;
  /** The question's words that no note has, and those that were searched in their place. */
  nearest?: Nearest[];
}

/** A pack as Sheaf's own callers have it, who may hand its text to a model. */
export type Pack = ContextResult & { text: ClearedText };

const PREFIX_SHARE = 0.4;
const TOKENS_PER_NOTE = 100;
/** Of a long prompt, the start and the end say what is wanted. */
const PROMPT_EDGE = 3000;

/** Every id is counted as the dearest one. */
const DEAREST_ID = 'a1a1a1a1';
const LOGGED_WORDS = 24;

const NOTHING_SAVED = 'The vault has no note on this question.\n';

const closing = (id: string): string => `Pack ${id}\n${CLOSING}`;

export function context(owner: Store, prompt: string, options: ContextOptions = {}): Promise<Pack> {
  return packFor(owner, prompt, options);
}

/** A pack for a prompt that asked for none: the bar is higher, and the note of a conversation with these ids stays out. */
export function unaskedContext(owner: Store, prompt: string, ids: string[], options: ContextOptions): Promise<Pack> {
  return packFor(owner, prompt, options, ids);
}

async function packFor(owner: Store, prompt: string, options: ContextOptions, unaskedIn?: string[]): Promise<Pack> {
  // A pack is for a model, whoever asks for it.
  const store = owner.as({ agent: true });
  const { frame = 'augment', depth = 'auto', without = [], as: provider } = options;
  const budget = checkedCount('budget', options.budget ?? 600);
  assertChoice('frame', frame, Object.keys(FRAMES));
  assertChoice('depth', depth, [...DEPTHS, 'auto']);
  if (provider) assertChoice('provider', provider, ['anthropic', 'openai']);

  const question = stripSecrets(edgesOf(prompt));
  const questions = [question, ...(await skillQueries(store, options.skill))].filter((text) => text.trim());
  const most = Math.min(50, Math.max(3, Math.floor(budget / TOKENS_PER_NOTE)));
  const except = options.skill && skillPath(options.skill);
  const { view, project, sources, offers, nearest } = await gather(store, questions, {
    ...options,
    depth,
    most,
    except,
    own: unaskedIn ?? (owner.access.agent && !owner.access.byToken ? askerIn(store.root) : []),
    isUnasked: unaskedIn !== undefined,
  });

  const frameTokens = estimateTokens(opening(frame)) + estimateTokens(closing(DEAREST_ID));
  const always = options.prefix === false ? [] : standingNotes(view, project);
  const standing = fill(always, (budget - frameTokens) * PREFIX_SHARE, 1);
  const given = new Set([...without, ...standing.notes.map(({ path }) => path)]);
  const fresh = offers.filter(({ source }) => !given.has(source.note.path));
  const room = budget - frameTokens - estimateTokens(standing.text);
  const remark = asData(remarkOf(nearest, room));
  const rest = fill(fresh, room - estimateTokens(remark), standing.notes.length + 1);
  // With no question at all, the prefix is what was asked for.
  const notes = sources.length > 0 || questions.length === 0 ? [...standing.notes, ...rest.notes] : [];

  const id = hashOf(JSON.stringify([question, notes.map(({ path }) => path)])).slice(0, 8);
  const prefix = notes.length > 0 ? opening(frame) + standing.text : '';
  const text = reshaped(rest.text, (items) => {
    if (prefix) return prefix + items + (items && remark) + closing(id);
    // A model that is to answer only from the notes must hear that there are none.
    const empty = opening(frame) + NOTHING_SAVED + CLOSING;
    return frame === 'constrain' && sources.length === 0 && estimateTokens(empty) <= budget ? empty : '';
  });
  const tokens = estimateTokens(text);
  const offered = new Map([...always, ...offers].map(({ source: { note } }) => [note.path, note]));
  const quotedNotes = notes.flatMap(({ path }) => offered.get(path) ?? []);
  logPack(store, { id, size: sizeOf(view, quotedNotes, tokens) }, questions, sources, notes);
  const request = provider && requestFor(provider, text, prefix, prompt);
  return { id, text, tokens, notes, prefix, request, ...(nearest.length > 0 && { nearest }) };
}

function edgesOf(prompt: string): string {
  return prompt.length > 2 * PROMPT_EDGE ? `${prompt.slice(0, PROMPT_EDGE)}\n${prompt.slice(-PROMPT_EDGE)}` : prompt;
}

/** For feedback, and to learn what the vault lacks. A pack whose notes were all left out is neither a use nor a miss. */
function logPack(
  store: Store,
  pack: Pick<Use, 'id' | 'size'>,
  questions: string[],
  relevant: Source[],
  packed: PackedNote[],
): void {
  const shown = relevant.filter(({ note }) => packed.some(({ path }) => path === note.path));
  if (shown.length === 0 && relevant.length > 0) return;
  const words = questions
    .flatMap((question) => plainQuery(question).terms)
    .filter(({ position }) => position)
    .slice(0, LOGGED_WORDS)
    .map(({ typed }) => typed);
  if (words.length > 0) logUse(store, { ...pack, at: Date.now(), words, notes: shown.map(({ note }) => keyOf(note)) });
}

const skillPath = (skill: string): string => `skills/${skill}/SKILL.md`;

function assertChoice(name: string, value: string, choices: string[]): void {
  if (!choices.includes(value))
    throw new SheafError('usage', `There is no ${name} "${value}".`, `Use one of: ${choices.join(', ')}.`);
}

async function skillQueries(store: Store, skill: string | undefined): Promise<string[]> {
  if (skill === undefined) return [];
  const view = await store.current();
  const note = view.noteAt(skillPath(skill));
  if (!note)
    throw new SheafError(
      'not_found',
      `The vault has no ${skillPath(skill)}.`,
      'sheaf list --path skills shows its skills.',
    );
  return textsOf(property(view.properties(note), 'queries'));
}
