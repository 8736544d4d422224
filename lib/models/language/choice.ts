import { SheafError } from '../../base/errors.ts';
import type { Audience } from '../../store/gate/audience.ts';
import { readUserConfig } from '../../store/settings/config.ts';
import type { UserConfig } from '../../store/settings/config-schema.ts';
import { isLoopback } from '../../store/system/endpoints.ts';
import { providerFor } from '../embeddings/provider.ts';

export type ModelTask = 'ask' | 'extract' | 'tidy' | 'chat';
type Models = NonNullable<UserConfig['models']>;
type Settings = NonNullable<Models['default']>;
type ProviderName = NonNullable<Settings['provider']>;

export interface Model {
  provider: ProviderName;
  name: string;
  url: string;
  key?: string;
  /** The block of settings that a cure names. */
  setting: string;
  /** The most tokens of one call, input and output together. */
  maxTokens: number;
  /** Seconds of silence after which a call is given up. */
  timeout: number;
  /** Whether the text stays on this machine. */
  isLocal: boolean;
}

const USUAL: Record<ProviderName, { url?: string; keyEnv?: string }> = {
  anthropic: { url: 'https://api.anthropic.com/v1', keyEnv: 'ANTHROPIC_API_KEY' },
  openai: { url: 'https://api.openai.com/v1', keyEnv: 'OPENAI_API_KEY' },
  gemini: { url: 'https://generativelanguage.googleapis.com/v1beta', keyEnv: 'GEMINI_API_KEY' },
  ollama: { url: 'http://127.0.0.1:11434' },
  'openai-compatible': {},
};

/** The user's model for a task, if there is one. Nothing that syncs has a say in it. */
export async function modelFor(task: ModelTask): Promise<Model | undefined> {
  const { models = {} } = await readUserConfig();
  const { provider, model: name, url: given, keyEnv } = settingsFor(models, task);
  const setting = `models.${models[task] ? task : 'default'}`;
  if (!provider && !name) return undefined;
  if (!provider || !name) throw unset(`${setting}.${provider ? 'model' : 'provider'}`);
  const usual = USUAL[provider];
  const url = plainAddress(given ?? usual.url, setting);
  // A provider's usual key goes to no other server unless the user says so.
  const key = keyIn(keyEnv ?? (url === usual.url ? usual.keyEnv : undefined), setting);
  const { maxTokens = 16_000, timeout = 120 } = models;
  const isLocal = await staysHere({ provider, model: name, url, keyEnv });
  return { provider, name, url, key, setting, maxTokens, timeout, isLocal };
}

export async function requireModel(task: ModelTask): Promise<Model> {
  const model = await modelFor(task);
  if (model) return model;
  throw new SheafError(
    'model',
    'This needs a language model, and none is set.',
    'Set models.default.provider and models.default.model with sheaf config --user.',
  );
}

/** A task that goes elsewhere inherits neither the default's address nor its key. */
function settingsFor({ default: shared = {}, ...tasks }: Models, task: ModelTask): Settings {
  const own = tasks[task] ?? {};
  if (own.provider && own.provider !== shared.provider) return own;
  return { ...shared, ...(own.url && own.url !== shared.url && { keyEnv: undefined }), ...own };
}

function unset(key: string): SheafError {
  return new SheafError('model', `${key} is not set.`, `Run: sheaf config --user ${key} VALUE`);
}

function plainAddress(url: string | undefined, setting: string): string {
  if (!url) throw unset(`${setting}.url`);
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address || !/^https?:$/.test(address.protocol) || address.username || address.password || address.search)
    throw new SheafError(
      'model',
      `${setting}.url is not a plain http or https address.`,
      `Write it like http://127.0.0.1:8080/v1, and give a key through ${setting}.keyEnv.`,
    );
  return `${address.origin}${address.pathname}`.replace(/\/+$/, '');
}

function keyIn(variable: string | undefined, setting: string): string | undefined {
  if (!variable) return undefined;
  const key = process.env[variable]?.trim() ?? '';
  // fetch would quote a key that is no valid header in its error.
  if (/^[!-~]+$/.test(key)) return key;
  throw new SheafError('model', `The variable ${variable} holds no key.`, `Set it, or change ${setting}.keyEnv.`);
}

/** By the rule for embeddings. A hosted provider's format on a loopback address is a proxy to that provider. */
async function staysHere({ provider, model, url = '', keyEnv }: Settings): Promise<boolean> {
  if (!isLoopback(url) || (provider !== 'ollama' && provider !== 'openai-compatible')) return false;
  const server =
    provider === 'ollama'
      ? providerFor({ provider, model, url: url.replace(/\/v1$/, ''), keyEnv })
      : providerFor({ provider: 'openai', model, url });
  return server.isLocal(AbortSignal.timeout(5000)).catch(() => false);
}

export function audienceOf({ isLocal }: Model): Audience {
  return isLocal ? 'localModel' : 'remoteModel';
}
