import GithubSlugger from 'github-slugger';
import { asWarning } from '../../base/errors.ts';
import type { PassageGroup } from '../../engine/shards/format.ts';
import { type AnalysedFields, analysedFields } from '../../store/index/entry.ts';
import { readNoteBytes } from '../../store/index/read-entry.ts';
import type { Linkable, LinkTarget } from '../../store/links/resolver.ts';
import { decode } from '../../store/note/encoding.ts';
import { linksOf, type Note, parseNote } from '../../store/note/note.ts';
import { headingText, splitPassages } from '../../store/note/passages.ts';
import { property, textOf } from '../../store/note/properties.ts';
import type { Summary } from '../../store/note/summary.ts';
import { type PublishSettings, reasonToLeaveOut } from './rules.ts';
import { withoutSecrets } from './sanitize.ts';

/** A note as it will be published. Nothing in it is private. */
export interface PublicNote {
  path: string;
  summary: Summary;
  source?: string;
  permalink?: string;
  description?: string;
  /** Together, its whole body. */
  passages: PassageGroup['passages'];
  links: LinkTarget[];
  fields: AnalysedFields;
}

export interface Prepared extends Linkable {
  /** Why it is left out. */
  reason?: string;
  note?: PublicNote;
  redacted?: boolean;
}

export interface PrepareContext {
  root: string;
  settings: PublishSettings;
}

/** Decides whether one file is published, and readies it. `refine` may take more out of it. */
export function prepareNote(
  { root, settings }: PrepareContext,
  file: { path: string; size: number },
  refine = (note: Note): Note => note,
): Prepared {
  const { path } = file;
  try {
    const written = parseNote(path, decode(readNoteBytes(root, file), path).text);
    const { title, aliases } = written.summary;
    const reason = reasonToLeaveOut(written, settings);
    if (reason) return { path, title, aliases, reason };
    let redacted = false;
    const note = refine(
      withoutSecrets(written, () => {
        redacted = true;
      }),
    );
    return { path, title, aliases, redacted, note: publicNoteOf(note) };
  } catch (error) {
    return { path, reason: `it cannot be read: ${asWarning(error, path)}` };
  }
}

function publicNoteOf(note: Note): PublicNote {
  const { path, summary, body, outline } = note;
  const text = (key: string): string | undefined => textOf(property(note.properties, key));
  const slugger = new GithubSlugger();
  const anchors = outline.headings.map((heading) => slugger.slug(headingText(body, heading)));
  const passages = splitPassages(body, outline.headings);
  return {
    path,
    summary,
    source: text('source'),
    permalink: text('permalink'),
    description: text('description'),
    passages: passages.map(({ start, end, heading, section }) => [
      heading,
      anchors[section] ?? '',
      body.slice(start, end),
    ]),
    links: linksOf(note).map(({ target, kind }) => ({ target, kind })),
    fields: analysedFields(note, passages),
  };
}

export function bodyOf({ passages }: PublicNote): string {
  return passages.map(([, , text]) => text).join('');
}
