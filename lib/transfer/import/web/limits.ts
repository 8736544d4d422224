import type { ImportOptions } from '../reader.ts';

export interface Limits {
  pages: number;
  /** For one response, once unpacked. */
  bytes: number;
  redirects: number;
  timeoutSeconds: number;
  /** The longest Retry-After that is waited for. */
  waitSeconds: number;
}

/** The largest sitemap that the protocol allows. */
export const DEFAULT_BYTES = 52_428_800;

export function limitsOf({ maxPages, maxBytes }: ImportOptions): Limits {
  return {
    pages: maxPages ?? 2000,
    bytes: maxBytes ?? DEFAULT_BYTES,
    redirects: fromEnvironment('SHEAF_WEB_REDIRECTS', 5),
    timeoutSeconds: fromEnvironment('SHEAF_WEB_TIMEOUT', 30),
    waitSeconds: fromEnvironment('SHEAF_WEB_WAIT', 60),
  };
}

function fromEnvironment(name: string, fallback: number): number {
  const value = Number.parseFloat(process.env[name] ?? '');
  return Number.isFinite(value) && value >= 0 ? value : fallback;
}
