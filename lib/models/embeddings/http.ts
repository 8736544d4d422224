import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, SheafError, systemCode } from '../../base/errors.ts';

export interface Endpoint {
  url: string;
  key?: string;
  /** What to do when the server knows no such model. */
  modelCure: string;
}

const REQUEST_MS = 120_000;
const ATTEMPTS = 5;
const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 120_000;

/** A failure that may pass. */
class PassingError extends SheafError {
  readonly waitMs?: number;

  constructor(message: string, hint: string, waitMs?: number) {
    super('io', message, hint);
    this.waitMs = waitMs;
  }
}

/** Retry-After holds seconds or a date. */
export function retryAfterMs(header: string | null, now: number = Date.now()): number | undefined {
  if (!header) return undefined;
  const wait = Number.isNaN(Number(header)) ? Date.parse(header) - now : Number(header) * 1000;
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function refusal({ url, key, modelCure }: Endpoint, { status, headers }: Response, text: string): SheafError {
  const error = (parsed(text) as { error?: string | { message?: string } } | undefined)?.error;
  const said = String((typeof error === 'string' ? error : error?.message) ?? 'no reason given');
  // Some servers repeat the key that they refuse.
  const reason = (key ? said.replaceAll(key, '[key]') : said).replace(/[\s\p{Cc}]+/gu, ' ').slice(0, 200);
  const message = `${url} answered ${status}: ${reason.replace(/\.$/, '')}.`;
  if (status === 408 || status === 429 || status >= 500)
    return new PassingError(message, 'Try again later.', retryAfterMs(headers.get('retry-after')));
  if (status < 400) return new SheafError('io', `${url} redirects.`, 'Set embeddings.url to the final address.');
  if (status === 401 || status === 403)
    return new SheafError('io', message, 'Check the key in the variable that embeddings.keyEnv names.');
  return new SheafError('io', message, status === 404 ? modelCure : 'Check embeddings.model and embeddings.url.');
}

/** Posts JSON once. A redirect is never followed: it could take the key, or a private note, to another host. */
export async function post(endpoint: Endpoint, body: object, deadline?: AbortSignal): Promise<unknown> {
  const { url, key } = endpoint;
  let response: Response;
  let text: string;
  try {
    response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) },
      body: JSON.stringify(body),
      redirect: 'manual',
      signal: deadline ?? AbortSignal.timeout(REQUEST_MS),
    });
    text = await response.text();
  } catch (error) {
    const cause = systemCode((error as Error).cause) ?? messageOf(error);
    throw new PassingError(`${url} did not answer (${cause}).`, 'Start the server, or check embeddings.url.');
  }
  if (!response.ok) throw refusal(endpoint, response, text);
  return parsed(text);
}

export async function withRetries<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof PassingError) || attempt === ATTEMPTS) throw error;
      const wait = error.waitMs ?? FIRST_WAIT_MS * 2 ** (attempt - 1);
      if (wait > LONGEST_WAIT_MS) throw error;
      await sleep(wait);
    }
  }
}
