import { createHash } from 'node:crypto';
import { marksOf } from '../gate/marks.ts';
import { mayMention } from '../gate/mentions.ts';
import { marksOfName } from '../gate/telling-name.ts';
import { findCredentials } from '../secrets/credentials.ts';
import { decode } from './encoding.ts';
import { type Frontmatter, readFrontmatter } from './frontmatter/read.ts';
import type { Properties } from './frontmatter/yaml-values.ts';
import { type Link, wikilinksIn } from './markdown/links.ts';
import { type Outline, scanMarkdown } from './markdown/scan.ts';
import { withoutHidden } from './markdown/without-hidden.ts';
import { type PageProperties, readPageProperties } from './page-properties.ts';
import { headingText } from './passages.ts';
import { isMdxPath } from './paths.ts';
import { property, textsOf } from './properties.ts';
import { blank } from './ranges.ts';
import { type Summary, summarize } from './summary.ts';

export interface Note extends Frontmatter {
  path: string;
  /** The whole file, with `\n` line ends. */
  text: string;
  body: string;
  /** The body with comments and private spans blanked. */
  visible: string;
  outline: Outline;
  pageProperties: PageProperties;
  summary: Summary;
}

export interface NoteFile extends Note {
  bytes: Buffer;
  hash: string;
  /** Set when the file does not say how it is encoded. */
  guessedEncoding?: string;
}

/** A link from the body, or from the property that gives it a type, as in `depends_on: "[[Auth]]"`. */
export interface NoteLink extends Link {
  property?: string;
}

export function hashOf(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}

export function parseNote(path: string, text: string): Note {
  const frontmatter = readFrontmatter(text);
  const body = text.slice(frontmatter.bodyStart);
  const outline = scanMarkdown(body, isMdxPath(path));
  const visible = blank(body, outline.hidden);
  const firstH1 = outline.headings.find(({ depth }) => depth === 1);
  const pageProperties = readPageProperties(visible);
  const summary = summarize(path, frontmatter.properties, {
    firstH1: firstH1 && headingText(visible, firstH1),
    tags: outline.tags,
    pageProperties: pageProperties.values,
  });
  Object.assign(summary, marksOf(path, text, frontmatter, outline));
  if (!summary.private)
    Object.assign(summary, marksOfName(path, { body, outline, properties: frontmatter.properties }));
  const namingLines = [firstH1 ?? [], pageProperties.namingLines]
    .flat()
    .map(({ start, end }) => visible.slice(start, end));
  if (mayTell(summary, frontmatter.properties, namingLines)) summary.needsCensor = true;
  return { ...frontmatter, path, text, body, visible, outline, pageProperties, summary };
}

/** Whether the words by which lists show a note may name a hidden note, or hold a credential. */
function mayTell(summary: Summary, properties: Properties, namingLines: string[]): boolean {
  const { id, title, aliases, tags, type, project, status, author } = summary;
  // A link loses its brackets on the way to becoming a tag, so tags are also asked as they are written.
  const writtenTags =
    tags.length > 0 ? ['tags', 'tag', 'taxonomies'].flatMap((key) => textsOf(property(properties, key))) : [];
  const words = [id, title, namingLines, aliases, tags, writtenTags, type, project, status, author].flat().join('\n');
  return mayMention(words) || findCredentials(words).length > 0;
}

/** What the gate needs to decide on a note. */
export function markedOf({ path, summary }: Note): Summary & { path: string } {
  return { ...summary, path };
}

export function parseNoteFile(path: string, bytes: Buffer): NoteFile {
  const { text, encoding, guessed } = decode(bytes, path);
  return { ...parseNote(path, text), bytes, hash: hashOf(bytes), guessedEncoding: guessed ? encoding : undefined };
}

/** Every link that names a file. Those in properties have no meaningful offsets. */
export function linksOf({ properties, outline }: Note): NoteLink[] {
  const typed = Object.entries(properties).flatMap(([key, value]) =>
    textsOf(value).flatMap((text) =>
      text.includes('[[') ? wikilinksIn(withoutHidden(text)).map((link) => ({ ...link, property: key })) : [],
    ),
  );
  return [...typed, ...outline.links].filter(({ target }) => target !== '');
}
