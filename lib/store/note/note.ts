import { createHash } from 'node:crypto';
import { decode } from './encoding.ts';
import { type Frontmatter, readFrontmatter } from './frontmatter.ts';
import { type Link, wikilinksIn } from './links.ts';
import { headingText } from './passages.ts';
import { textsOf } from './properties.ts';
import { blank } from './ranges.ts';
import { type Outline, scanMarkdown } from './scan.ts';
import { type Summary, summarize } from './summary.ts';

export interface Note extends Frontmatter {
  path: string;
  /** The whole file, with `\n` line ends. */
  text: string;
  body: string;
  /** The body with comments and private spans blanked. */
  visible: string;
  outline: Outline;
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
  const outline = scanMarkdown(body);
  const visible = blank(body, outline.hidden);
  const firstH1 = outline.headings.find(({ depth }) => depth === 1);
  const summary = summarize(path, frontmatter.properties, firstH1 && headingText(visible, firstH1), outline.tags);
  return { ...frontmatter, path, text, body, visible, outline, summary };
}

export function parseNoteFile(path: string, bytes: Buffer): NoteFile {
  const { text, encoding, guessed } = decode(bytes, path);
  return { ...parseNote(path, text), bytes, hash: hashOf(bytes), guessedEncoding: guessed ? encoding : undefined };
}

/** Every link that names a file. Those in properties have no meaningful offsets. */
export function linksOf({ properties, outline }: Note): NoteLink[] {
  const typed = Object.entries(properties).flatMap(([property, value]) =>
    textsOf(value).flatMap((text) =>
      text.includes('[[') ? wikilinksIn(text).map((link) => ({ ...link, property })) : [],
    ),
  );
  return [...typed, ...outline.links].filter(({ target }) => target !== '');
}
