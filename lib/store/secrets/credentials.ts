import { type Credential, fingerprintOf } from './credential.ts';
import { findLabelled } from './labels.ts';
import { findLogins } from './logins.ts';
import { findShapes } from './shapes.ts';
import { findInColumns } from './table-columns.ts';

export type { Credential };

const SHORTEST_CREDENTIAL = 10;

/** The credentials in `text`, in order and apart, without those whose fingerprints are `harmless`. */
export function findCredentials(text: string, harmless?: ReadonlySet<string>): Credential[] {
  if (text.length < SHORTEST_CREDENTIAL) return [];
  const found = joined([...findShapes(text), ...findLogins(text), ...findLabelled(text), ...findInColumns(text)]);
  return harmless?.size
    ? found.filter(({ start, end }) => !harmless.has(fingerprintOf(text.slice(start, end))))
    : found;
}

/** Matches that overlap become one, so that none is half cut. Of two that start together, the first names the kind. */
function joined(matches: Credential[]): Credential[] {
  const result: Credential[] = [];
  for (const match of matches.sort((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && match.start < last.end) last.end = Math.max(last.end, match.end);
    else result.push(match);
  }
  return result;
}
