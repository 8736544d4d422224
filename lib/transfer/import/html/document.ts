import { readFile } from 'node:fs/promises';
import { parse } from 'node:path';
import { SheafError } from '../../../base/errors.ts';
import { hashOf } from '../../../store/note/note.ts';
import { safeName } from '../../../store/note/paths.ts';
import type { Finding, ReadContext, SourceReader } from '../reader.ts';
import { sourceOf } from '../sources.ts';

export interface Converted {
  title?: string;
  body: string;
  /** What the user should know about the result. */
  notice?: string;
}

/** Throws a `SheafError` for a document that has no text to give. */
export type Converter = (bytes: Buffer, name: string) => Converted | Promise<Converted>;

/** The reader of a format in which one file is one note. */
export function documentReader(convert: Converter): SourceReader {
  return { read: (location, context) => readDocument(convert, location, context) };
}

async function* readDocument(convert: Converter, location: string, context: ReadContext): AsyncIterable<Finding> {
  const source = sourceOf(location);
  const bytes = await readFile(location);
  const version = hashOf(bytes);
  if (context.isKnown(source, version)) return yield { unchanged: source };
  const { name, base, ext } = parse(location);
  let converted: Converted;
  try {
    converted = await convert(bytes, base);
  } catch (error) {
    return yield { skipped: source, reason: reasonOf(error) };
  }
  let { body } = converted;
  if (!body.trim()) return yield { skipped: source, reason: NO_TEXT };
  if (converted.notice) yield { notice: `${source}: ${converted.notice}` };
  if (context.options.keepOriginal) {
    const attachment = safeName(name) + ext;
    yield { attachment, bytes };
    body += `\n[Original file](<${attachment.replaceAll('%', '%25')}>)\n`;
  }
  yield { item: { source, title: converted.title || name, body, version, properties: { type: 'document' } } };
}

export const NO_TEXT = 'It has no text. If a script draws the page, save it from a browser and import that file.';

export function reasonOf(error: unknown): string {
  if (error instanceof SheafError) return `${error.message} ${error.hint}`;
  const cause = error instanceof Error ? error.message : String(error);
  return `It is damaged, or not in the format that its name says (${cause}). Open it and save it again.`;
}
