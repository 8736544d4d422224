import type { Context, MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { vaultOf } from '../../lib/api/vault.ts';
import { SheafError } from '../../lib/base/errors.ts';
import { LruCache } from '../../lib/base/lru-cache.ts';
import type { Store } from '../../lib/store/store.ts';
import { grantFor, hashToken, newToken, ROLES, type Role, storeFor } from '../../lib/store/tokens.ts';
import type { Visitor } from './route.ts';

export interface Env {
  Variables: { visitor: Visitor };
}

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; connect-src 'self'; worker-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const HEADERS = {
  'Content-Security-Policy': POLICY,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

/** A page on another origin must not reach the vault, nor one whose own name has been pointed at this machine. */
export const sameOriginOnly: MiddlewareHandler = async (context, next) => {
  for (const [name, value] of Object.entries(HEADERS)) context.header(name, value);
  const host = context.req.header('host') ?? '';
  const origin = context.req.header('origin') ?? `http://${host}`;
  if (!/^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i.test(host) || origin !== `http://${host}`) {
    throw new SheafError(
      'forbidden',
      'This server answers only its own pages, at localhost.',
      'Use the address that sheaf serve printed.',
    );
  }
  await next();
};

/** Requests a second, and how many may come at once. */
interface Rate {
  perSecond: number;
  burst: number;
}

const RATES = {
  owner: { perSecond: 5000, burst: 10_000 },
  issued: { perSecond: 100, burst: 600 },
  unknown: { perSecond: 10, burst: 50 },
};

function rateLimiter(): (key: string, rate: Rate) => void {
  const buckets = new Map<string, { left: number; at: number }>();
  return (key, { perSecond, burst }) => {
    const at = performance.now();
    const before = buckets.get(key) ?? { left: burst, at };
    const left = Math.min(burst, before.left + ((at - before.at) * perSecond) / 1000);
    buckets.set(key, { left: left < 1 ? left : left - 1, at });
    if (left < 1) throw new SheafError('rate_limited', 'Too many requests.', `Stay under ${perSecond} a second.`);
  };
}

/** Finds who is asking: by a bearer token, by the token in the printed link, or by the cookie that the link sets. */
export function authenticate(store: Store, ownerToken: string, perSecond?: number): MiddlewareHandler<Env> {
  const ownerHash = hashToken(ownerToken);
  const owner: Visitor = { grant: { name: store.actor, role: 'maintainer' }, store, vault: vaultOf(store) };
  // Browsers send a cookie to every port of a host, so it holds no token, only a key that ends with this process.
  const browsers = new LruCache<string>(100);
  const limit = rateLimiter();
  const visitorOf = (hash: string): Visitor | undefined => {
    if (hash === ownerHash) return owner;
    const grant = grantFor(store, hash);
    if (!grant) return undefined;
    const own = storeFor(store, grant);
    return { grant, store: own, vault: vaultOf(own) };
  };
  return async (context, next) => {
    const cookieName = `sheaf-${context.req.header('host')?.split(':').at(-1)}`;
    const linked = context.req.path.startsWith('/v1/') ? undefined : context.req.query('token');
    const token = /^Bearer +(.+)$/i.exec(context.req.header('authorization') ?? '')?.[1] ?? linked;
    const isOwnPage = /^(?:same-origin|none)$/.test(context.req.header('sec-fetch-site') ?? 'none');
    const cookie = isOwnPage ? getCookie(context, cookieName) : undefined;
    const hash = token ? hashToken(token) : browsers.get(cookie ?? '');
    const visitor = hash && visitorOf(hash);
    if (!hash || !visitor) {
      limit('', RATES.unknown);
      throw new SheafError(
        'unauthorized',
        'This needs a token.',
        'Open the link that sheaf serve printed, or send the token as "Authorization: Bearer …".',
      );
    }
    const usualRate = visitor === owner ? RATES.owner : RATES.issued;
    limit(hash, perSecond ? { perSecond, burst: perSecond } : usualRate);
    if (linked) {
      const key = newToken();
      browsers.set(key, hash);
      setCookie(context, cookieName, key, { httpOnly: true, sameSite: 'Strict', path: '/' });
    }
    context.set('visitor', visitor);
    await next();
  };
}

export function visitorWith(context: Context<Env>, role: Role): Visitor {
  const visitor = context.get('visitor');
  if (ROLES.indexOf(visitor.grant.role) >= ROLES.indexOf(role)) return visitor;
  throw new SheafError(
    'forbidden',
    `This needs the role ${role}, and the token's is ${visitor.grant.role}.`,
    'Ask for another token.',
  );
}
