import { createRequire } from 'node:module';
import { SheafError } from '../../../base/errors.ts';
import { AGENT, Client, statusError } from './client.ts';
import { DEFAULT_BYTES, type Limits } from './limits.ts';

interface Rules {
  isAllowed(url: string, agent: string): boolean | undefined;
  getSitemaps(): string[];
}

export interface Robots {
  allows(url: string): boolean;
  sitemaps: string[];
}

const parseRobots: (url: string, text: string) => Rules = createRequire(import.meta.url)('robots-parser');

/** By RFC 9309: a missing file allows everything, and one that cannot be reached forbids everything. */
export async function robotsOf(origin: string, limits: Limits): Promise<Robots> {
  const url = `${origin}/robots.txt`;
  // The RFC sets a least size and number of redirects, whatever the user's caps.
  const own = { ...limits, bytes: Math.max(limits.bytes, DEFAULT_BYTES), redirects: Math.max(limits.redirects, 5) };
  const reply = await new Client(origin, own).get(url);
  if (reply.status >= 500 || reply.status === 429)
    throw new SheafError('io', `${statusError(reply).message} That forbids crawling.`, 'Try again later.');
  const rules = parseRobots(url, withPlainLetters(reply.bytes.toString()));
  return {
    allows: (address) => rules.isAllowed(withPlainLetters(address), AGENT) === true,
    sitemaps: rules.getSitemaps(),
  };
}

/** `%7E` and `~` are the same to the RFC, but not to the parser. */
function withPlainLetters(text: string): string {
  return text.replace(/%([2-7][\da-f])/gi, (escaped, hex: string) => {
    const character = String.fromCharCode(Number.parseInt(hex, 16));
    return /[\w.~-]/.test(character) ? character : escaped;
  });
}
