import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { messageOf, SheafError, systemCode } from '../../../base/errors.ts';
import type { Limits } from './limits.ts';

export const AGENT = 'Sheaf';
const ATTEMPTS = 3;
const BACKOFF_SECONDS = 0.25;
const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_FAILURES = [408, 429, 500, 502, 503, 504];

export interface Reply {
  /** Where the redirects ended. */
  url: string;
  status: number;
  headers: Headers;
  bytes: Buffer;
}

export function isGone({ status }: Reply): boolean {
  return status === 404 || status === 410;
}

export function statusError({ url, status }: Reply): SheafError {
  const isLocked = status === 401 || status === 403;
  const cure = isLocked ? 'Sheaf never logs in: import a saved copy.' : 'Check the address, or try again later.';
  return new SheafError('io', `${url} answered ${status}.`, cure);
}

/** Makes every request of an import, so that none can leave the origin or carry credentials. */
export class Client {
  readonly origin: string;
  readonly limits: Limits;
  private readonly isAllowed: (url: string) => boolean;
  /** A server that asks one request to wait means all of them. */
  private pausedUntil = 0;

  constructor(origin: string, limits: Limits, isAllowed: (url: string) => boolean = () => true) {
    this.origin = origin;
    this.limits = limits;
    this.isAllowed = isAllowed;
  }

  reaches(address: string): boolean {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    return url?.origin === this.origin && /^https?:$/.test(url.protocol) && !url.username && !url.password;
  }

  async get(address: string, headers: Record<string, string> = {}): Promise<Reply> {
    let url = address;
    for (let redirects = 0; redirects <= this.limits.redirects; redirects++) {
      if (!this.reaches(url)) {
        const cause = `${address} leads away from ${this.origin}${url === address ? '' : `, to ${url}`}.`;
        throw new SheafError('invalid', cause, 'Import that address by name.');
      }
      if (!this.isAllowed(url))
        throw new SheafError('forbidden', `robots.txt forbids ${url}.`, `Its owner can allow the agent ${AGENT}.`);
      const reply = await this.withRetries(url, headers);
      const target = reply.headers.get('location');
      if (!REDIRECTS.includes(reply.status) || !target || !URL.canParse(target, url)) return reply;
      url = new URL(target, url).href;
    }
    const cause = `${address} passed the cap of ${this.limits.redirects} redirects.`;
    throw new SheafError('too_large', cause, 'Unless it loops, raise SHEAF_WEB_REDIRECTS.');
  }

  private async withRetries(url: string, headers: Record<string, string>): Promise<Reply> {
    for (let attempt = 1; ; attempt++) {
      while (Date.now() < this.pausedUntil) await sleep(this.pausedUntil - Date.now());
      try {
        const reply = await this.once(url, headers);
        if (!PASSING_FAILURES.includes(reply.status) || attempt === ATTEMPTS) return reply;
        this.pauseAsAsked(reply);
      } catch (error) {
        if (error instanceof SheafError) throw error;
        if (attempt === ATTEMPTS) throw this.networkError(url, error as Error);
      }
      await sleep(BACKOFF_SECONDS * attempt * 1000);
    }
  }

  private pauseAsAsked({ url, headers }: Reply): void {
    const value = headers.get('retry-after') ?? '';
    const seconds = /^\d+$/.test(value) ? Number(value) : (Date.parse(value) - Date.now()) / 1000;
    if (seconds > this.limits.waitSeconds) {
      const cause = `${url} asks for a wait of ${Math.ceil(seconds)} s, over the cap of ${this.limits.waitSeconds} s.`;
      throw new SheafError('io', cause, 'Try again later, or raise SHEAF_WEB_WAIT.');
    }
    if (seconds > 0) this.pausedUntil = Math.max(this.pausedUntil, Date.now() + seconds * 1000);
  }

  private networkError(url: string, error: Error): SheafError {
    if (error.name === 'TimeoutError') {
      const cause = `${url} took longer than the cap of ${this.limits.timeoutSeconds} s.`;
      return new SheafError('io', cause, 'Raise SHEAF_WEB_TIMEOUT.');
    }
    const cause = `Cannot reach ${url}: ${messageOf(error.cause ?? error) || systemCode(error.cause)}.`;
    return new SheafError('io', cause, 'Check the address and the connection.');
  }

  private async once(url: string, headers: Record<string, string>): Promise<Reply> {
    const response = await fetch(url, {
      headers: { 'user-agent': AGENT, ...headers },
      redirect: 'manual',
      credentials: 'omit',
      signal: AbortSignal.timeout(Math.ceil(this.limits.timeoutSeconds * 1000)),
    });
    if (!response.ok) await response.body?.cancel();
    const bytes = response.ok ? this.unpacked(url, await this.bodyOf(url, response)) : Buffer.alloc(0);
    return { url, status: response.status, headers: response.headers, bytes };
  }

  private async bodyOf(url: string, { body }: Response): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > this.limits.bytes) throw this.sizeError(url);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  private unpacked(url: string, bytes: Buffer): Buffer {
    if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
    try {
      return gunzipSync(bytes, { maxOutputLength: this.limits.bytes });
    } catch (error) {
      if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') throw this.sizeError(url);
      throw new SheafError('invalid', `${url} is a damaged gzip file.`, 'Try again once the site has rebuilt it.');
    }
  }

  private sizeError(url: string): SheafError {
    const cause = `${url} is larger than the cap of ${this.limits.bytes} bytes.`;
    return new SheafError('too_large', cause, 'Raise it with --max-bytes.');
  }
}
