import { SheafError } from '../../../base/errors.ts';
import { writableTags } from '../../../capture/draft.ts';
import { readFrontmatter } from '../../../store/note/frontmatter/read.ts';
import { hashOf } from '../../../store/note/note.ts';
import { distinctNames, property, tagsOf } from '../../../store/note/properties.ts';
import { decodeDeclared } from '../html/charset.ts';
import type { Converted } from '../html/document.ts';
import type { ImportOptions, Item } from '../reader.ts';
import type { Reply } from './client.ts';
import { notePathOf, pathOf, tagsFor } from './paths.ts';

type Format = 'html' | 'text' | 'pdf' | 'docx';

const FORMATS: [format: Format, type: RegExp, name: RegExp][] = [
  ['html', /^(?:text\/html|application\/xhtml)/, /\.x?html?$|(?:^|\/)[^./]*$/i],
  ['text', /^text\/(?:plain|(?:x-)?markdown)/, /\.(?:mdx?|markdown|txt)$/i],
  ['pdf', /^application\/pdf/, /\.pdf$/i],
  ['docx', /wordprocessingml/, /\.docx$/i],
];

/** The note for a response. Its version hashes the text, so a page whose scripts alone changed is unchanged. */
export async function itemOf(
  source: string,
  reply: Reply,
  options: ImportOptions,
): Promise<Item & { version: string }> {
  const type = reply.headers.get('content-type')?.toLowerCase() ?? '';
  const format = formatOf(type, reply.url);
  const { title, body } = await convert(format, reply, /charset\s*=\s*"?([\w:.-]+)/.exec(type)?.[1]);
  const isWholeFile = format === 'text';
  const ownTags = isWholeFile ? tagsOf(property(readFrontmatter(body).properties, 'tags')) : [];
  const tags = writableTags(tagsFor(source, options));
  return {
    source,
    title,
    body,
    isWholeFile,
    path: notePathOf(source),
    version: hashOf(`${title}\n${body}`),
    properties: {
      ...(!isWholeFile && { type: 'document' }),
      ...(tags.length > 0 && { tags: distinctNames([...ownTags, ...tags]) }),
    },
  };
}

function formatOf(type: string, url: string): Format {
  // Static hosts often do not know markdown's type.
  const isUnnamed = type === '' || type.includes('octet-stream');
  const found = FORMATS.find(([, types, names]) => (isUnnamed ? names.test(pathOf(url)) : types.test(type)));
  if (found) return found[0];
  const cause = `It is ${type || 'of no known type'}, not HTML, markdown, text, PDF or DOCX.`;
  throw new SheafError('usage', cause, 'Leave it out with --exclude, or download it and import the file.');
}

async function convert(format: Format, { url, bytes }: Reply, charset?: string): Promise<Converted> {
  if (format === 'text') return { body: decodeDeclared(bytes, url, charset) };
  if (format === 'pdf') return (await import('../readers/pdf.ts')).convertPdf(bytes);
  if (format === 'docx') return (await import('../readers/docx.ts')).convertDocx(bytes);
  return (await import('../html/page.ts')).convertHtml(bytes, url, { url, charset });
}
