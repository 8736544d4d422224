import type { Context } from 'hono';
import * as z from 'zod/mini';
import { toSheafError } from '../../lib/base/errors.ts';
import { parseInput } from '../../lib/base/parse-input.ts';
import { callModel, inputTokens, roomForInput } from '../../lib/models/language/call.ts';
import { type Model, requireModel } from '../../lib/models/language/choice.ts';
import type { Call, Reply } from '../../lib/models/language/exchange.ts';
import { context as packFor } from '../../lib/recall/context/context.ts';
import { clearText } from '../../lib/store/gate/censor.ts';
import { joined, wording } from '../../lib/store/gate/cleared.ts';
import { newId } from '../../lib/store/write/changes.ts';
import { jsonBody } from './api.ts';
import { type Env, visitorWith } from './guard.ts';

const textParts = z.array(z.object({ type: z.literal('text'), text: z.string() }));
const messageSchema = z.object({
  role: z.enum(['system', 'developer', 'user', 'assistant']),
  content: z.union([z.string(), textParts], 'expected text'),
});
const count = z.nullish(z.int().check(z.minimum(1)));
const requestSchema = z.object({
  messages: z
    .array(messageSchema)
    .check(z.refine((messages) => messages.some(({ role }) => role === 'user'), 'expected a message from the user')),
  stream: z.nullish(z.boolean()),
  stream_options: z.nullish(z.object({ include_usage: z.nullish(z.boolean()) })),
  max_tokens: count,
  max_completion_tokens: count,
  temperature: z.nullish(z.number()),
  asOf: z.nullish(z.string()),
  tools: z.nullish(z.array(z.unknown()).check(z.maxLength(0, 'tools are not supported'))),
});
type ChatRequest = z.infer<typeof requestSchema>;

const CONTEXT_TOKENS = 2000;

/** OpenAI's chat completions, with the notes that the visitor may see. The owner's settings choose the model. */
export async function completions(context: Context<Env>): Promise<Response> {
  const { store } = visitorWith(context, 'viewer');
  const request = parseInput(requestSchema, await jsonBody(context));
  const model = await requireModel('chat');
  const given = callOf(request);
  const question = given.messages.findLast(({ role }) => role === 'user')?.content ?? '';
  const budget = Math.max(1, Math.min(CONTEXT_TOKENS, roomForInput(model) - inputTokens(given) - 2));
  const pack = await packFor(store, question, { budget, asOf: request.asOf ?? undefined });
  const system = joined([given.system, pack.text], '\n\n');
  const call = { ...given, system, signal: context.req.raw.signal };
  if (request.stream) {
    const body = await streamed(model, call, Boolean(request.stream_options?.include_usage));
    return context.body(body, 200, { 'Content-Type': 'text/event-stream' });
  }
  const reply = await callModel(model, call);
  const choice = { index: 0, message: { role: 'assistant', content: reply.text }, finish_reason: endingOf(reply) };
  return context.json({ ...headOf(model, 'chat.completion'), choices: [choice], usage: usageOf(reply) });
}

function callOf({ messages, max_tokens, max_completion_tokens, temperature }: ChatRequest): Call {
  const call: Call = {
    system: wording``,
    messages: [],
    maxOutputTokens: max_completion_tokens ?? max_tokens ?? undefined,
    temperature: temperature ?? undefined,
  };
  for (const { role, content: parts } of messages) {
    const content = clearText(typeof parts === 'string' ? parts : parts.map(({ text }) => text).join('\n'));
    if (role === 'user' || role === 'assistant') call.messages.push({ role, content });
    else call.system = joined([call.system, content], '\n\n');
  }
  return call;
}

function headOf({ name }: Model, object: string): object {
  return { id: `chatcmpl-${newId()}`, object, created: Math.floor(Date.now() / 1000), model: name };
}

function endingOf({ isCutShort }: Reply): string {
  return isCutShort ? 'length' : 'stop';
}

function usageOf({ tokens: { input, output } }: Reply): object {
  return { prompt_tokens: input, completion_tokens: output, total_tokens: input + output };
}

/** Waits for the first piece, so that a failure before it still gets its status. A later one is an `error` event. */
function streamed(model: Model, call: Call, withUsage: boolean): Promise<ReadableStream<Uint8Array>> {
  const head = headOf(model, 'chat.completion.chunk');
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const writer = writable.getWriter();
  // Writing fails once the client has left, and the request's signal then stops the model.
  const ignore = (): void => {};
  const send = (data: string): void => void writer.write(Buffer.from(`data: ${data}\n\n`)).catch(ignore);
  return new Promise((resolve, reject) => {
    let hasBegun = false;
    const sendChoice = (delta: object, ending: string | null): void => {
      const choice = { index: 0, delta: hasBegun ? delta : { role: 'assistant', ...delta }, finish_reason: ending };
      send(JSON.stringify({ ...head, choices: [choice] }));
      hasBegun = true;
      resolve(readable);
    };
    callModel(model, { ...call, onText: (content) => sendChoice({ content }, null) })
      .then((reply) => {
        sendChoice({}, endingOf(reply));
        if (withUsage) send(JSON.stringify({ ...head, choices: [], usage: usageOf(reply) }));
        send('[DONE]');
      })
      .catch((error) => (hasBegun ? send(JSON.stringify({ error: toSheafError(error) })) : reject(error)))
      .finally(() => writer.close().catch(ignore));
  });
}
