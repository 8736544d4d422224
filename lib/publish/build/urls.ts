import { encodePath } from '../../base/paths.ts';
import type { NoteCard } from '../../engine/shards/format.ts';
import { timestamp } from '../../store/note/dates.ts';
import { withoutExtension } from '../../store/note/paths.ts';
import type { PublicNote } from './prepare.ts';

export interface Addressing {
  /** Where the notes are served. Without one, URLs are relative. */
  base?: string;
  /** The pages are those of Sheaf's own site. */
  site?: boolean;
}

/** Where a note's page is in the site's folder. */
export function pageOf(path: string): string {
  return `${withoutExtension(path)}.html`;
}

/** A web address, without any user name or password. Other schemes are not for linking to. */
function webAddress(text: string | undefined): string | undefined {
  if (!text || !/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
  return Object.assign(new URL(text), { username: '', password: '' }).href;
}

/** A permalink that is a path below the base. */
export function localPermalink({ permalink }: PublicNote): string | undefined {
  const path = permalink?.replace(/^\/+/, '');
  return path === undefined || /[:\\?#]|(?:^|\/)\./.test(path) ? undefined : path;
}

function urlOf(note: PublicNote, { base, site }: Addressing): string {
  const fallback = site ? pageOf(note.path) : withoutExtension(note.path).replace(/(?<=^|\/)index$/, '');
  const local = encodePath(localPermalink(note) ?? fallback);
  return (
    webAddress(note.source) ??
    webAddress(note.permalink) ??
    (base ? `${base.replace(/\/+$/, '')}/${local}` : local || './')
  );
}

export function cardOf(note: PublicNote, addressing: Addressing): NoteCard {
  const { title, type, tags, id, project, updated, created } = note.summary;
  const time = updated ?? created;
  return {
    path: note.path,
    title,
    type,
    tags,
    url: urlOf(note, addressing),
    id,
    project,
    date: time === undefined ? undefined : timestamp(time),
  };
}
