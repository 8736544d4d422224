import { readFileSync, statSync } from 'node:fs';
import { SheafError } from '../../../base/errors.ts';
import { isAtOrBelow } from '../../../base/paths.ts';
import { decode } from '../../../store/note/encoding.ts';
import { MAX_NOTE_BYTES } from '../../../store/note/limits.ts';
import { hashOf } from '../../../store/note/note.ts';
import { fileNameOf, folderOf, joinPath, splitExtension } from '../../../store/note/paths.ts';
import { tagsOf } from '../../../store/note/properties.ts';
import type { DocumentKind } from '../document-readers.ts';
import { DOCUMENT_READERS, isDocument } from '../document-readers.ts';
import { fenced } from '../fences.ts';
import { type FileKind, fileKindOf, isMinified, reasonAgainst } from '../folders/file-kinds.ts';
import { markdownPathOf, withMdxLinksFollowed, withoutMdxImports } from '../folders/markdown.ts';
import { coversFile, matcherOf, readEach, type SourceFile } from '../folders/walk.ts';
import type { Finding, Item, ReadContext, SourceReader } from '../reader.ts';

/** Git hosts refuse larger files. */
const MAX_FILE_BYTES = 100 * 1024 * 1024;

export const reader: SourceReader = {
  covers: coversFile,

  async *read(location: string, context: ReadContext): AsyncIterable<Finding> {
    if (isAtOrBelow(context.vault, location)) {
      const cure = 'Name a source outside the vault.';
      throw new SheafError('usage', `${location} is in the vault, so it is searched already.`, cure);
    }
    const rules = Object.entries(context.options.tagPaths ?? {}).map(([glob, tag]) => ({
      fits: matcherOf([glob]),
      tag,
    }));
    yield* readEach(location, context, async function* (file: SourceFile): AsyncIterable<Finding> {
      for await (const finding of readFile(file, context)) {
        const tags = rules.filter(({ fits }) => fits(file.path)).map(({ tag }) => tag);
        yield 'item' in finding && tags.length > 0 ? { item: tagged(finding.item, tags) } : finding;
      }
    });
  },
};

function tagged(item: Item, tags: string[]): Item {
  return { ...item, properties: { ...item.properties, tags: [...tagsOf(item.properties?.tags), ...tags] } };
}

async function* readFile(found: SourceFile, context: ReadContext): AsyncIterable<Finding> {
  const { file, path, source } = found;
  const kind = fileKindOf(fileNameOf(path));
  const reason = (kind === 'code' ? reasonAgainst(fileNameOf(path)) : undefined) ?? reasonAgainstSize(file, kind);
  if (reason) {
    yield { skipped: source, reason };
    return;
  }
  const bytes = readFileSync(file);
  if (kind === 'attachment') {
    yield { attachment: path, bytes };
    return;
  }
  const version = hashOf(bytes);
  if (context.isKnown(source, version)) yield { unchanged: source };
  else if (isDocument(kind)) yield* readDocument(kind, found, version, context);
  else yield textFinding(kind, found, version, decode(bytes, path).text);
}

function reasonAgainstSize(file: string, kind: FileKind): string | undefined {
  const most = kind === 'attachment' || isDocument(kind) ? MAX_FILE_BYTES : MAX_NOTE_BYTES;
  return statSync(file).size > most
    ? `It is larger than ${most / 1024 ** 2} MB. Split it, or use --exclude.`
    : undefined;
}

/** `guide.pdf` becomes `guide.pdf.md`, which a link to the file still finds. Its attachments stay beside it. */
async function* readDocument(
  kind: DocumentKind,
  { file, path }: SourceFile,
  version: string,
  context: ReadContext,
): AsyncIterable<Finding> {
  const { reader: documentReader } = await DOCUMENT_READERS[kind]();
  for await (const finding of documentReader.read(file, context)) {
    if ('item' in finding) yield { item: { ...finding.item, path: `${path}.md`, version } };
    else if ('attachment' in finding) yield { ...finding, attachment: joinPath(folderOf(path), finding.attachment) };
    else yield finding;
  }
}

function textFinding(kind: FileKind, { path, source }: SourceFile, version: string, text: string): Finding {
  if (kind === 'markdown' || kind === 'mdx') {
    const body = withMdxLinksFollowed(kind === 'mdx' ? withoutMdxImports(text) : text);
    return { item: { source, version, body, isWholeFile: true, path: markdownPathOf(path) } };
  }
  const [stem, extension] = splitExtension(fileNameOf(path));
  const common = { source, version, path: `${path}.md` };
  if (kind === 'text') return { item: { ...common, title: stem, body: text } };
  if (text.includes('\0')) return { skipped: source, reason: 'It is a binary file.' };
  if (isMinified(text)) return { skipped: source, reason: 'It is minified.' };
  const language = extension.replace(/\W/g, '');
  return { item: { ...common, title: path, body: fenced(text, language), properties: { type: 'document' } } };
}
