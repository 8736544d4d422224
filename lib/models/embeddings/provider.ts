import { SheafError } from '../../base/errors.ts';
import type { ClearedText } from '../../store/gate/cleared.ts';
import type { UserConfig } from '../../store/settings/config-schema.ts';
import { isLoopback } from '../../store/system/endpoints.ts';
import { type Endpoint, post } from './http.ts';
import { embedInProcess } from './in-process.ts';

export type Settings = NonNullable<UserConfig['embeddings']>;

export interface Provider {
  /** Vectors compare only with those of the same id. */
  id: string;
  /** Whether the text stays on this machine. */
  isLocal(deadline?: AbortSignal): Promise<boolean>;
  /** A vector for each text, in order. Only a search gives a deadline. */
  embed(texts: ClearedText[], deadline?: AbortSignal): Promise<number[][]>;
}

const OLLAMA_URL = 'http://127.0.0.1:11434';
const OPENAI_URL = 'https://api.openai.com/v1';
/** Ollama passes requests for these models on to its own servers. */
const CLOUD_MODEL = /[:-]cloud$/i;

export function providerFor(settings: Settings): Provider {
  if (settings.provider === 'ollama') return ollama(settings);
  return settings.provider === 'openai' ? openai(settings) : inProcess(settings);
}

function ollama({ model = 'nomic-embed-text', url = OLLAMA_URL, keyEnv }: Settings): Provider {
  const base = baseOf(url);
  const modelCure = `Run: ollama pull ${model}`;
  const at = (path: string): Endpoint => ({ url: `${base}/api/${path}`, key: keyIn(keyEnv), modelCure });
  return {
    id: `ollama ${base} ${model}`,
    async isLocal(deadline) {
      if (!isLoopback(base) || CLOUD_MODEL.test(model)) return false;
      // A cloud model can be copied to any name.
      const shown = (await post(at('show'), { model }, deadline)) as { remote_host?: string } | undefined;
      return Boolean(shown) && !shown?.remote_host;
    },
    async embed(input, deadline) {
      const answer = await post(at('embed'), { model, input, truncate: true }, deadline);
      return checked((answer as { embeddings?: unknown } | undefined)?.embeddings, input.length, base);
    },
  };
}

function openai({ model = 'text-embedding-3-small', url = OPENAI_URL, keyEnv }: Settings): Provider {
  const base = baseOf(url);
  // OpenAI's key goes to no other server unless the user says so.
  const variable = keyEnv ?? (base === OPENAI_URL ? 'OPENAI_API_KEY' : undefined);
  const modelCure = 'Check embeddings.model, and embeddings.url, which usually ends in /v1.';
  return {
    id: `openai ${base} ${model}`,
    isLocal: async () => isLoopback(base) && !CLOUD_MODEL.test(model),
    async embed(input, deadline) {
      const endpoint = { url: `${base}/embeddings`, key: keyIn(variable), modelCure };
      const answer = await post(endpoint, { model, input, encoding_format: 'float' }, deadline);
      const data = (answer as { data?: unknown } | undefined)?.data;
      const items: ({ index?: number; embedding?: unknown } | null)[] = Array.isArray(data) ? data : [];
      const byIndex = new Map(items.map((item, at) => [item?.index ?? at, item?.embedding]));
      const ordered = items.map((_, at) => byIndex.get(at));
      return checked(ordered, input.length, base);
    },
  };
}

function inProcess({ model = 'Xenova/all-MiniLM-L6-v2' }: Settings): Provider {
  return {
    id: `local ${model}`,
    isLocal: async () => true,
    embed: async (texts, deadline) => checked(await embedInProcess(model, texts, !deadline), texts.length, model),
  };
}

function baseOf(url: string): string {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address || !/^https?:$/.test(address.protocol) || address.username || address.password || address.search)
    throw new SheafError(
      'invalid',
      'embeddings.url is not a plain http or https address.',
      `Write it like ${OLLAMA_URL}, and give a key through embeddings.keyEnv.`,
    );
  return `${address.origin}${address.pathname}`.replace(/\/+$/, '');
}

function keyIn(variable: string | undefined): string | undefined {
  if (!variable) return undefined;
  const key = process.env[variable]?.trim() ?? '';
  // fetch would quote a key that is no valid header in its error.
  if (/^[!-~]+$/.test(key)) return key;
  throw new SheafError('invalid', `The variable ${variable} holds no key.`, 'Set it, or change embeddings.keyEnv.');
}

function checked(vectors: unknown, count: number, source: string): number[][] {
  const isVector = (vector: unknown): boolean =>
    Array.isArray(vector) && vector.length > 0 && vector.every(Number.isFinite);
  if (Array.isArray(vectors) && vectors.length === count && vectors.every(isVector)) return vectors;
  throw new SheafError(
    'invalid',
    `${source} did not give one vector for each text.`,
    'Check embeddings.url, and that embeddings.model is an embedding model.',
  );
}
