import { privateSpans } from '../note/private.ts';
import { cut, splice } from '../note/ranges.ts';
import { findCredentials } from './credentials.ts';

/** Drops private spans and redacts credentials. `report` hears what went, never its text. */
export function stripSecrets(text: string, report: (removed: string) => void = () => {}): string {
  const spans = privateSpans(text);
  for (const { start, end } of spans) {
    const isClosed = /<\/private\s*>$/i.test(text.slice(start, end));
    report(isClosed ? 'Dropped a <private> span.' : 'Dropped everything after a <private> that is never closed.');
  }
  const open = cut(text, spans);
  const credentials = findCredentials(open);
  for (const { kind } of credentials) report(`Redacted a credential (${kind}).`);
  return splice(
    open,
    credentials.map(({ kind, start, end }) => ({ start, end, text: `[REDACTED ${kind}]` })),
  );
}

/** `stripSecrets` on every text inside a JSON-like value. */
export function stripSecretsDeep<T>(value: T, report?: (removed: string) => void): T {
  if (typeof value === 'string') return stripSecrets(value, report) as T;
  if (Array.isArray(value)) return value.map((item) => stripSecretsDeep(item, report)) as T;
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  const entries = Object.entries(value).map(([key, item]) => [
    stripSecrets(key, report),
    stripProperty(key, item, report),
  ]);
  return Object.fromEntries(entries) as T;
}

/** A key such as `api_key` is what gives its value away. */
function stripProperty(key: string, value: unknown, report?: (removed: string) => void): unknown {
  if (typeof value !== 'string' || !/key|secret|token|passw/i.test(key)) return stripSecretsDeep(value, report);
  const label = `${stripSecrets(key)}=`;
  return stripSecrets(label + value, report).slice(label.length);
}
