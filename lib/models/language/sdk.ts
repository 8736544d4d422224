import { createAnthropic } from '@ai-sdk/anthropic';
import { createGoogleGenerativeAI } from '@ai-sdk/google';
import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import { APICallError, type LanguageModel, RetryError, streamText } from 'ai';
import { messageOf, SheafError, systemCode } from '../../base/errors.ts';
import { oneLine, shorten } from '../../base/strings.ts';
import { stripSecrets } from '../../store/secrets/strip.ts';
import type { Model } from './choice.ts';
import type { Call, Tokens } from './exchange.ts';

interface Streamed {
  text: string;
  isCutShort: boolean;
  /** Not every server counts. */
  usage: Partial<Tokens>;
}

/** The SDK's own name for each way in which a model may end its answer. */
const ENDINGS = ['stop', 'length'];

/** With its address and key given, a provider reads neither from the environment, and no gateway is involved. */
function languageModel({ provider, name, url, key }: Model, onRequest: () => void): LanguageModel {
  const send: typeof fetch = (input, init) => {
    onRequest();
    // A redirect could take the key, or a private note, to another host.
    return fetch(input, { ...init, redirect: 'manual' });
  };
  const hosted = { baseURL: url, apiKey: key ?? '', fetch: send };
  if (provider === 'anthropic') return createAnthropic(hosted)(name);
  if (provider === 'gemini') return createGoogleGenerativeAI(hosted)(name);
  return createOpenAICompatible({
    name: 'sheaf',
    baseURL: provider === 'ollama' ? url.replace(/(?:\/v1)?$/, '/v1') : url,
    apiKey: key,
    fetch: send,
    includeUsage: true,
    // OpenAI's newer models refuse the older name.
    transformRequestBody: ({ max_tokens: most, ...body }) => ({
      ...body,
      [provider === 'openai' ? 'max_completion_tokens' : 'max_tokens']: most,
    }),
  })(name);
}

export async function streamFrom(model: Model, call: Call): Promise<Streamed> {
  // The SDK would print its warnings.
  globalThis.AI_SDK_LOG_WARNINGS ??= false;
  const stop = new AbortController();
  const silence = setTimeout(() => stop.abort(), model.timeout * 1000);
  let text = '';
  try {
    const { fullStream } = streamText({
      model: languageModel(model, () => silence.refresh()),
      system: call.system || undefined,
      messages: call.messages,
      maxOutputTokens: call.maxOutputTokens,
      temperature: call.temperature,
      abortSignal: AbortSignal.any([stop.signal, ...(call.signal ? [call.signal] : [])]),
      onError: () => {},
    });
    for await (const part of fullStream) {
      silence.refresh();
      if (part.type === 'error') throw part.error;
      if (part.type === 'text-delta' && part.text) {
        text += part.text;
        call.onText?.(part.text);
      }
      if (part.type !== 'finish') continue;
      if (!ENDINGS.includes(part.finishReason))
        throw new Error(part.rawFinishReason ? `it stopped for ${part.rawFinishReason}` : 'the answer broke off');
      const usage = { input: part.totalUsage.inputTokens, output: part.totalUsage.outputTokens };
      return { text, isCutShort: part.finishReason === 'length', usage };
    }
    throw new Error('the answer broke off');
  } catch (error) {
    if (call.signal?.aborted) throw new SheafError('model', 'The call was stopped.', 'Ask again.');
    if (!stop.signal.aborted) throw failureOf(model, RetryError.isInstance(error) ? error.lastError : error);
    throw new SheafError(
      'model',
      `${model.url} was silent for ${model.timeout} s.`,
      'Try again, or raise models.timeout.',
    );
  } finally {
    clearTimeout(silence);
    stop.abort();
  }
}

function failureOf({ url, key, setting }: Model, error: unknown): SheafError {
  const { message, cause } = Object(error) as Partial<Error>;
  const said = systemCode(cause) ?? String(message ?? messageOf(error));
  // Some servers repeat the key that they refuse.
  const reason = shorten(oneLine(stripSecrets(key ? said.replaceAll(key, '[key]') : said)), 200).replace(/\.$/, '');
  const status = APICallError.isInstance(error) ? (error.statusCode ?? 0) : 0;
  if (status < 300)
    return new SheafError(
      'model',
      `${url} gave no whole answer: ${reason}.`,
      `Try again. If it goes on, check that the server runs, and ${setting}.url.`,
    );
  return new SheafError('model', `${url} answered ${status}: ${reason}.`, cureFor(status, setting));
}

function cureFor(status: number, setting: string): string {
  if (status < 400) return `Set ${setting}.url to the final address.`;
  if (status === 401 || status === 403) return `Check the key, and that ${setting}.keyEnv names its variable.`;
  if (status === 408 || status === 429 || status >= 500) return 'Try again later.';
  return `Check ${setting}.model, and ${setting}.url, which usually ends in /v1.`;
}
