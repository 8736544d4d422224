import { SheafError } from '../../base/errors.ts';
import { estimateTokens } from '../../engine/text/budget.ts';
import type { Model } from './choice.ts';
import type { Call, Reply, Tokens } from './exchange.ts';

export const NO_TOKENS: Tokens = Object.freeze({ input: 0, output: 0 });
/** Every provider's current models can write this much. */
const LONGEST_ANSWER = 8192;

export function sumOf(a: Tokens, b: Tokens): Tokens {
  return { input: a.input + b.input, output: a.output + b.output };
}

export function describeTokens({ input, output }: Tokens): string {
  return `Tokens: ${input} in, ${output} out.`;
}

/** A quarter of the cap is kept for the answer. */
export function roomForInput({ maxTokens }: Model): number {
  return Math.floor(maxTokens * 0.75);
}

export function inputTokens({ system, messages }: Call): number {
  return messages.reduce((sum, { content }) => sum + estimateTokens(content), estimateTokens(system));
}

/** The one way to a model: it takes only cleared text, keeps to the cap, and only then loads the SDK. */
export async function callModel(model: Model, call: Call): Promise<Reply> {
  const input = inputTokens(call);
  if (input > roomForInput(model))
    throw new SheafError(
      'model',
      `About ${input} tokens of input leave no room for an answer under the cap of ${model.maxTokens}.`,
      'Send less, or raise models.maxTokens.',
    );
  const maxOutputTokens = Math.min(call.maxOutputTokens ?? LONGEST_ANSWER, model.maxTokens - input);
  const { streamFrom } = await import('./sdk.ts');
  const { text, isCutShort, usage } = await streamFrom(model, { ...call, maxOutputTokens });
  return { text, isCutShort, tokens: { input: usage.input || input, output: usage.output || estimateTokens(text) } };
}

/** For an answer that is to be saved, where a part is worse than none. */
export function wholeText({ name }: Model, { text, isCutShort, tokens }: Reply): string {
  if (text.trim() && !isCutShort) return text.trim();
  throw new SheafError(
    'model',
    `${name} ${isCutShort ? 'ran into the cap' : 'answered nothing'}. ${describeTokens(tokens)}`,
    'Raise models.maxTokens, or choose another model.',
  );
}
