import { FIELDS, type Field } from '../../engine/rank/corpus.ts';
import { mayMention, mentionsIn } from '../gate/mentions.ts';
import { isVaultLink } from '../links/resolver.ts';
import { linksOf, type Note, type NoteLink } from '../note/note.ts';
import { withPageProperties } from '../note/page-properties.ts';
import { withoutExtension } from '../note/paths.ts';
import { textsOf } from '../note/properties.ts';
import type { Range, Splice } from '../note/ranges.ts';
import { isCurrent } from '../note/status.ts';
import type { Summary } from '../note/summary.ts';
import { type Wording, wordingOf } from '../note/wording.ts';
import { CARD, HIDDEN, RESTRICTED, STANDING, TEMPLATE } from './catalog.ts';
import { searchedProperties } from './searched-properties.ts';
import { searchedText } from './searched-text.ts';
import { TermWriter } from './term-writer.ts';

/** Where a note's passages lie in its text, so that a hit can be shown without parsing the note again. */
export interface Layout {
  bodyStart: number;
  /** Each passage's end in the note's wording, and its heading. It starts where the one before ends. */
  passages: [end: number, heading: string][];
  hidden: Range[];
  /** These make the wording from the body, once its hidden parts are blanked. */
  omissions?: Splice[];
}

/** A distinct target that a note links to. */
export type StoredLink = [target: string, kind: 'wiki' | 'markdown', property?: string, label?: string];

export interface AnalysedFields {
  /** The analysed text of all fields, and where each field's ends. */
  terms: Uint8Array;
  fieldEnds: number[];
  /** Each field's length in words. */
  lengths: number[];
  /** The position, among the body's terms, at which each passage starts. */
  passageStarts: number[];
}

/** All that the index keeps of a note, as plain data. */
export interface IndexEntry extends AnalysedFields {
  path: string;
  hash: string;
  flags: number;
  /** These five are JSON. */
  summary: string;
  properties: string;
  layout: string;
  links: string;
  mentions: string;
  problem?: string;
}

const writer = new TermWriter();

export function analysedFields(note: Note, wording: Wording): AnalysedFields {
  const { title, aliases, tags } = note.summary;
  const place = withoutExtension(note.path);
  const { body, headings } = searchedText(note, wording);
  const texts: Record<Field, string[]> = {
    title: [title],
    aliases: [aliases.join('\n')],
    headings: [headings.filter((heading) => heading !== title).join('\n')],
    tags: [tags.join('\n')],
    path: [place.endsWith(title) ? place.slice(0, -title.length) : place],
    properties: [
      searchedProperties(note.properties)
        .flatMap(([, values]) => values)
        .join('\n'),
    ],
    body: wording.passages.map(({ start, end }) => body.slice(start, end)),
  };
  const fieldEnds: number[] = [];
  const passageStarts: number[] = [];
  const lengths = FIELDS.map((field) => {
    let position = 0;
    let length = 0;
    for (const text of texts[field]) {
      if (field === 'body') passageStarts.push(position);
      const { termCount, wordCount } = writer.write(text);
      position += termCount;
      length += wordCount;
    }
    fieldEnds.push(writer.offset);
    return length;
  });
  return { terms: writer.take(), fieldEnds, lengths, passageStarts };
}

export function entryOf(note: Note, hash: string): IndexEntry {
  const { path, summary, outline } = note;
  const wording = wordingOf(note);
  const layout: Layout = {
    bodyStart: note.bodyStart,
    passages: wording.passages.map(({ end, heading }) => [end, heading]),
    hidden: outline.hidden,
    omissions: wording.omissions.length > 0 ? wording.omissions : undefined,
  };
  return {
    path,
    hash,
    flags: flagsOf(summary),
    ...analysedFields(note, wording),
    summary: JSON.stringify(summary),
    properties: JSON.stringify(withPageProperties(note.properties, note.pageProperties)),
    layout: JSON.stringify(layout),
    links: `[${[...new Set(linksOf(note).map(storedLink))].join(',')}]`,
    mentions: `[${[...new Set(otherMentions(note))].join(',')}]`,
    problem: note.problem,
  };
}

const TYPE_FLAGS = new Map([
  ['template', TEMPLATE],
  ['project', CARD],
  ['preference', STANDING],
  ['caveat', STANDING],
]);

function flagsOf(summary: Summary): number {
  const standing = (isCurrent(summary) ? 0 : HIDDEN) | (summary.pinned ? STANDING : 0);
  return standing | (summary.private || summary.review ? RESTRICTED : 0) | (TYPE_FLAGS.get(summary.type) ?? 0);
}

function storedLink({ target, kind, property, label }: NoteLink): string {
  const link: StoredLink = [target, kind, property ?? '', isVaultLink([target, kind]) ? label : ''];
  return JSON.stringify(link.slice(0, link.findLastIndex(Boolean) + 1));
}

/** Targets in HTML, admonitions, hidden text and properties, by which a move finds the notes that it must read. */
function otherMentions({ body, outline, properties }: Note): string[] {
  const linked = new Set<object>(outline.links);
  const inBody = mentionsIn(body, [], outline.links).filter((mention) => !linked.has(mention));
  const inProperties = Object.values(properties)
    .flatMap(textsOf)
    .filter(mayMention)
    .flatMap((text) => mentionsIn(text));
  return [...inBody, ...inProperties]
    .filter(({ targetRange }) => targetRange !== undefined)
    .map(({ target, kind }) => JSON.stringify([target, kind]));
}
