import { createRequire } from 'node:module';
import { SheafError } from '../../../base/errors.ts';
import { plainText } from '../../../engine/text/plain.ts';
import { type Converted, documentReader } from '../html/document.ts';
import type { SourceReader } from '../reader.ts';

const load = createRequire(import.meta.url);
/** How both an encrypted DOCX and the older DOC format begin. */
const COMPOUND_FILE = 'd0cf11e0';

export async function convertDocx(bytes: Buffer): Promise<Converted> {
  if (bytes.toString('hex', 0, 4) === COMPOUND_FILE) {
    const cure = 'Save it as .docx without a password.';
    throw new SheafError('invalid', 'It is an encrypted Word file, or an old .doc.', cure);
  }
  const mammoth: typeof import('mammoth') = load('mammoth');
  const { markdownOfHtml } = await import('../html/markdown.ts');
  const { value } = await mammoth.convertToHtml(
    { buffer: bytes },
    {
      styleMap: ["p[style-name='Title'] => h1:fresh"],
      // Pictures would be inlined as base64.
      convertImage: mammoth.images.imgElement(async () => ({ src: '' })),
    },
  );
  // Bookmarks have no meaning in a note.
  const body = markdownOfHtml(value.replace(/<img [^>]*>|<a id="[^"]*"><\/a>/g, ''));
  const heading = /^# (.+)/.exec(body)?.[1];
  return {
    title: heading && plainText(heading).replace(/\\(\W)/g, '$1'),
    body,
    notice: value.includes('<img ') ? 'Its pictures were left out. --keep-original keeps the file.' : undefined,
  };
}

export const reader: SourceReader = documentReader(convertDocx);
