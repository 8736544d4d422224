import { anyOf, listOf } from '../../base/lists.ts';
import { pathMatcher } from '../../base/paths.ts';
import { RETIRED_STATUSES } from '../note/status.ts';
import type { Summary } from '../note/summary.ts';
import type { Config } from '../settings/config-schema.ts';

export interface Rights {
  privateNotes: boolean;
  heldNotes: boolean;
  /** Text as it is written, with its private spans, its credentials and its links to notes out of sight. */
  wholeText: boolean;
  comments: boolean;
}

const EVERYTHING: Rights = { privateNotes: true, heldNotes: true, wholeText: true, comments: true };
const NOTHING: Rights = { privateNotes: false, heldNotes: false, wholeText: false, comments: false };

/** Everyone to whom a note can go. The public must also pass `whyUnpublished`. */
export const RIGHTS = {
  owner: EVERYTHING,
  /** The holder of a maintainer's token, within its projects. Any lesser token is an agent's. */
  token: EVERYTHING,
  agent: NOTHING,
  remoteModel: NOTHING,
  /** What it writes from a private note is marked private. A span would come back with no mark. */
  localModel: { ...NOTHING, privateNotes: true },
  /** A copy for another tool, in which a comment is still a comment. */
  export: { ...NOTHING, heldNotes: true, comments: true },
  public: NOTHING,
} satisfies Record<string, Rights>;

export type Audience = keyof typeof RIGHTS;
export type PublishSettings = NonNullable<Config['publish']>;

/** An audience, with the settings that bear on it. It is plain data, so that a second thread can be given it. */
export interface Reader {
  audience: Audience;
  /** Only the notes of these projects. An empty name stands for the global notes. */
  projects?: string[];
  /** Unreviewed notes are hidden too. */
  isStrict?: boolean;
  publish?: PublishSettings;
  /** The addresses at which the vault is published, below which a web link is a link to a note. */
  sites?: string[];
  /** Fingerprints of what only looks like a credential. */
  harmless?: string[];
}

export type MarkedNote = Summary & { path: string };

/** What is one person's or one moment's, and stays out unless the note says `publish: true`. */
const PERSONAL_TYPES = ['session', 'task', 'preference', 'template'];

export function scopeOf({ projects }: Reader): (note: { project?: string; hidesProject?: boolean }) => boolean {
  const isListed = anyOf(projects);
  return ({ project, hidesProject }) => !projects || (projects.length > 0 && !hidesProject && isListed(project));
}

/** The one decision: a function that says why the reader may not see a note, or nothing if they may. */
export function judgeFor(reader: Reader): (note: MarkedNote) => string | undefined {
  const rights: Rights = RIGHTS[reader.audience];
  const isPublic = reader.audience === 'public';
  const inScope = scopeOf(reader);
  return (note) => {
    if (!inScope(note)) return 'it is not in a project that is served';
    if (note.private && !rights.privateNotes) return note.doubt ?? 'private';
    if (isPublic && note.unpublished) return note.unpublished;
    if (note.review === 'held' && !rights.heldNotes) return 'held for review';
    if (note.isConflictCopy && note.review === 'held' && !rights.privateNotes) return 'a conflict copy';
    if (note.review && (isPublic || reader.isStrict)) return 'unreviewed';
    if (!isPublic) return undefined;
    return RETIRED_STATUSES.includes(note.status ?? '') ? note.status : whyUnpublished(note, reader.publish);
  };
}

/** What keeps a note from the public for good, whatever its review and its status. */
export function whyUnpublished(note: MarkedNote, settings: PublishSettings = {}): string | undefined {
  if (note.unpublished) return note.unpublished;
  const type = note.path.startsWith('sessions/') ? 'session' : note.type;
  const isWanted = note.wantsPublishing || listOf(settings.types).includes(type);
  return PERSONAL_TYPES.includes(type) && !isWanted ? `type ${type}` : whyPathUnpublished(note.path, settings);
}

export function whyPathUnpublished(path: string, { include, exclude }: PublishSettings): string | undefined {
  const matches = (pattern: string): boolean => pathMatcher(pattern)(path);
  if (listOf(exclude).some(matches)) return 'matches publish.exclude';
  return listOf(include).length > 0 && !listOf(include).some(matches) ? 'not in publish.include' : undefined;
}
