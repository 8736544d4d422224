import GithubSlugger from 'github-slugger';
import { asWarning } from '../../base/errors.ts';
import { oneLine, shorten } from '../../base/strings.ts';
import type { PassageGroup } from '../../engine/shards/format.ts';
import { plainText } from '../../engine/text/plain.ts';
import { judgeFor, type Reader } from '../../store/gate/audience.ts';
import type { HiddenNames } from '../../store/gate/censor.ts';
import { Censor } from '../../store/gate/censor.ts';
import type { Cleared } from '../../store/gate/cleared.ts';
import { targetsOf } from '../../store/gate/mentions.ts';
import { unclosedMark } from '../../store/gate/unclosed.ts';
import { type AnalysedFields, analysedFields } from '../../store/index/entry.ts';
import { readNoteBytes } from '../../store/index/read-entry.ts';
import type { Linkable, LinkTarget } from '../../store/links/resolver.ts';
import { decode } from '../../store/note/encoding.ts';
import { linksOf, markedOf, type Note, parseNote } from '../../store/note/note.ts';
import { headingText } from '../../store/note/passages.ts';
import { property, textOf } from '../../store/note/properties.ts';
import type { Summary } from '../../store/note/summary.ts';
import { wordingOf } from '../../store/note/wording.ts';

type Passages = PassageGroup['passages'];

/** As JSON, which passes between threads and through the cache far quicker than as many objects. */
type PackedLinks = string;

/** A note as it will be published. Nothing in it is private. */
export interface PublicNote {
  path: string;
  summary: Summary;
  source?: string;
  permalink?: string;
  /** Its own, or the first line of its prose. */
  description: string;
  /**
   * Together, its whole wording. Each is its JSON and a comma, in UTF-8, so that shards are only copied together,
   * and the cache gives them back without making a string.
   */
  passages: { bytes: Uint8Array; ends: number[] };
  /** Only where that is not the same. */
  body?: string;
  links: PackedLinks;
  fields: AnalysedFields;
}

export interface Prepared extends Linkable {
  /** Why it is left out. */
  reason?: string;
  note?: PublicNote;
  /** Whatever in it points at another file, which may turn out to be left out. */
  mentions?: PackedLinks;
  warnings?: string[];
}

export interface PrepareContext {
  root: string;
  reader: Reader;
}

/** Asks the gate whether one file is published, and readies it. `hiddenNames` takes out links to files that are not. */
export function prepareNote(
  { root, reader }: PrepareContext,
  file: { path: string; size: number },
  hiddenNames?: HiddenNames,
): Prepared {
  const { path } = file;
  try {
    const written = parseNote(path, decode(readNoteBytes(root, file), path).text);
    const { title, aliases } = written.summary;
    const reason = judgeFor(reader)(markedOf(written));
    if (reason) return { path, title, aliases, reason };
    const censor = new Censor(reader, hiddenNames);
    const note = censor.note(written);
    const unclosed = unclosedMark(written);
    const warnings = [
      censor.counts.credentials > 0 && `${path} holds a credential, which is redacted in the output.`,
      unclosed && `${path}:${unclosed.line} ${unclosed.cause}. ${unclosed.cure}`,
    ].filter((warning) => typeof warning === 'string');
    return {
      path,
      title,
      aliases,
      warnings,
      mentions: JSON.stringify(targetsOf(note, reader.sites)),
      note: publicNoteOf(note),
    };
  } catch (error) {
    return { path, reason: `it cannot be read: ${asWarning(error, path)}` };
  }
}

function publicNoteOf(note: Cleared<Note>): PublicNote {
  const { path, summary, body } = note;
  const text = (key: string): string | undefined => textOf(property(note.properties, key));
  const slugger = new GithubSlugger();
  const wording = wordingOf(note);
  const anchors = wording.headings.map((heading) => slugger.slug(headingText(wording.text, heading)));
  const passages: Passages = wording.passages.map(({ start, end, heading, section }) => [
    heading,
    anchors[section] ?? '',
    wording.text.slice(start, end),
  ]);
  return {
    path,
    summary,
    source: text('source'),
    permalink: text('permalink'),
    description: descriptionOf(text('description'), passages[0]?.[2] ?? ''),
    passages: packedPassages(passages),
    body: wording.omissions.length > 0 ? body : undefined,
    links: JSON.stringify(linksOf(note).map(({ target, kind }) => ({ target, kind }))),
    fields: analysedFields(note, wording),
  };
}

function descriptionOf(description: string | undefined, firstPassage: string): string {
  const prose = /^[^\s#{<|`!>-].*/m.exec(firstPassage)?.[0] ?? '';
  return shorten(oneLine(plainText(description ?? prose)), 140);
}

/** A note without a body still has one passage, which carries its card. */
function packedPassages(passages: Passages): PublicNote['passages'] {
  const texts = (passages.length > 0 ? passages : [['', '', '']]).map((passage) => `${JSON.stringify(passage)},`);
  let length = 0;
  const ends = texts.map((text) => {
    length += Buffer.byteLength(text);
    return length;
  });
  return { bytes: new TextEncoder().encode(texts.join('')), ends };
}

export function wordsOf({ passages: { bytes } }: PublicNote): string {
  const passages: Passages = JSON.parse(`[${new TextDecoder().decode(bytes.subarray(0, -1))}]`);
  return passages.map(([, , text]) => text).join('');
}

/** What its page is made from. */
export function bodyOf(note: PublicNote): string {
  return note.body ?? wordsOf(note);
}

export function unpackLinks(links: PackedLinks = '[]'): LinkTarget[] {
  return JSON.parse(links);
}
