import { listOf } from '../../base/lists.ts';
import { pathMatcher } from '../../base/paths.ts';
import type { Note } from '../../store/note/note.ts';
import { flagOf, property, textsOf } from '../../store/note/properties.ts';
import { RETIRED_STATUSES } from '../../store/note/summary.ts';
import { findCredentials } from '../../store/secrets/credentials.ts';
import type { Config } from '../../store/settings/config-schema.ts';

export type PublishSettings = NonNullable<Config['publish']>;

/** What is one person's or one moment's, and stays out unless the note says `publish: true`. */
const PERSONAL_TYPES = ['session', 'task', 'preference', 'template'];

/** Why the settings keep a path out, if they do. */
export function pathVerdict(path: string, { include, exclude }: PublishSettings): string | undefined {
  if (listOf(exclude).some((pattern) => pathMatcher(pattern)(path))) return 'matches publish.exclude';
  return listOf(include).length > 0 && !listOf(include).some((pattern) => pathMatcher(pattern)(path))
    ? 'not in publish.include'
    : undefined;
}

/** Why a note is left out, or nothing if it is published. Whatever is in doubt is left out. */
export function reasonToLeaveOut(
  { path, summary, properties, problem }: Note,
  settings: PublishSettings,
): string | undefined {
  // `Private: false` beside `private: true` is a doubt too, so every spelling of a key is asked.
  const values = (name: string): string[] =>
    Object.entries(properties).flatMap(([key, value]) => (key.toLowerCase() === name ? textsOf(value) : []));
  const isOn = (name: string): boolean => values(name).some((value) => flagOf(value) !== false);
  const isUnreviewed = values('review').some((value) => /^(?:pending|held|rejected)$/i.test(value));
  if (summary.private || isOn('private')) return 'private';
  if (problem) return 'its frontmatter cannot be read';
  if (isOn('draft')) return 'draft';
  if (values('publish').some((value) => flagOf(value) !== true)) return 'publish: false';
  if (isUnreviewed) return summary.review === 'held' ? 'held for review' : 'unreviewed';
  if (RETIRED_STATUSES.includes(summary.status ?? '')) return summary.status;
  if (findCredentials(path).length > 0) return 'its name holds a credential';
  const type = path.startsWith('sessions/') ? 'session' : summary.type;
  const isWanted = flagOf(property(properties, 'publish')) || listOf(settings.types).includes(type);
  if (PERSONAL_TYPES.includes(type) && !isWanted) return `type ${type}`;
  return pathVerdict(path, settings);
}
