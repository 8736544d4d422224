import { SheafError } from '../../base/errors.ts';
import { callModel, inputTokens, NO_TOKENS, roomForInput } from '../../models/language/call.ts';
import { type Model, modelFor } from '../../models/language/choice.ts';
import type { Message, Tokens } from '../../models/language/exchange.ts';
import { clearText } from '../../store/gate/censor.ts';
import type { ClearedText } from '../../store/gate/cleared.ts';
import { joined } from '../../store/gate/cleared.ts';
import type { Store } from '../../store/store.ts';
import type { Pack } from '../context/context.ts';
import { type ContextResult, context } from '../context/context.ts';
import { opening, type PackedNote } from '../context/pack.ts';
import type { FindOptions } from '../search/find.ts';
import { creditCitations } from '../usage/used.ts';
import { checkCitations, withoutCitations } from './citations.ts';

export interface Turn {
  question: string;
  answer: string;
}

export interface AskOptions extends FindOptions {
  /** The most tokens of notes. Default: 2000. */
  budget?: number;
  /** The earlier turns of a chat, oldest first. With them, even none, the `chat` model answers. */
  history?: Turn[];
  /** Hears each piece of a model's answer as it comes. */
  onText?: (piece: string) => void;
  signal?: AbortSignal;
}

export interface AskResult {
  /** Without a model, the best passages. */
  answer: string;
  citations: PackedNote[];
  /** Numbers that the answer cites, but no note in its context had. */
  unknownCitations: number[];
  /** False when no note was relevant. */
  found: boolean;
  /** Absent when none was called. */
  model?: string;
  tokens: Tokens;
  /** Names the notes for `feedback`. */
  pack: string;
  warnings: string[];
}

const INSTRUCTIONS =
  'Answer briefly. After each statement, cite the note that it rests on by its number, as in [1]. ' +
  'Cite no other number. If the notes do not tell, say that the vault does not know.';

export async function ask(store: Store, question: string, options: AskOptions = {}): Promise<AskResult> {
  if (!question.trim()) throw new SheafError('usage', 'There is no question.', 'Try: sheaf ask how do we deploy');
  const { history, onText, signal } = options;
  const model = await modelFor(history ? 'chat' : 'ask');
  const pack = await packFor(store, question, model, options);
  const found = pack.notes.length > 0;
  const plain = { unknownCitations: [], found, tokens: NO_TOKENS, pack: pack.id, warnings: [] };
  if (!found) return { answer: 'The vault does not know: no note is relevant.', citations: [], ...plain };
  if (!model) return { answer: passagesOf(pack), citations: pack.notes, ...plain };

  const system = joined([pack.text, clearText(INSTRUCTIONS)], '\n\n');
  const messages = messagesFor(model, system, history ?? [], question);
  const { text, tokens, isCutShort } = await callModel(model, { system, messages, onText, signal });
  const { cited, unknown } = checkCitations(text, pack.notes);
  creditCitations(store, await store.current(), { pack: pack.id, cited });
  const warnings = [
    unknown.length > 0 && `The answer cites [${unknown.join(', ')}], but the model was given no such note.`,
    cited.length === 0 && 'The answer cites no note, so the vault may not know.',
    isCutShort && 'The answer was cut short. Raise models.maxTokens.',
  ].filter((warning) => warning !== false);
  return { ...plain, answer: text, citations: cited, unknownCitations: unknown, model: model.name, tokens, warnings };
}

async function packFor(
  store: Store,
  question: string,
  model: Model | undefined,
  { history = [], onText, signal, budget, ...filters }: AskOptions,
): Promise<Pack> {
  const usual = model ? Math.min(2000, Math.floor(model.maxTokens / 2)) : 600;
  const options = { ...filters, frame: 'constrain', prefix: Boolean(model), budget: budget ?? usual } as const;
  const pack = await context(store, question, options);
  // A follow-up such as "why?" has its subject in the questions before it.
  const earlier = history.slice(-2).map((turn) => turn.question);
  return pack.notes.length > 0 || !model || earlier.length === 0
    ? pack
    : context(store, [...earlier, question].join('\n'), options);
}

function passagesOf({ text, id }: ContextResult): string {
  return text.slice(opening('constrain').length, text.lastIndexOf(`Pack ${id}`)).trim();
}

/** The question, after as many of the latest turns as fit under the cap. */
function messagesFor(model: Model, system: ClearedText, history: Turn[], question: string): Message[] {
  let messages: Message[] = [{ role: 'user', content: clearText(question) }];
  for (const turn of history.toReversed()) {
    const longer: Message[] = [
      { role: 'user', content: clearText(turn.question) },
      { role: 'assistant', content: clearText(withoutCitations(turn.answer)) },
      ...messages,
    ];
    if (inputTokens({ system, messages: longer }) > roomForInput(model)) break;
    messages = longer;
  }
  return messages;
}
