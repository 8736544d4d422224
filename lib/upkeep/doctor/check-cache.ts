import { cacheProblem } from '../../store/system/places.ts';
import { CACHE_CURE } from '../../store/system/usable-cache.ts';
import type { Diagnosis } from './finding.ts';

/** Hooks cannot say this themselves, since their log is in the cache. */
export function checkCache(): Diagnosis[] {
  const message = cacheProblem();
  return message ? [{ kind: 'cache', severity: 'warning', message, hint: CACHE_CURE }] : [];
}
