import type { RootContent } from 'mdast';
import { SheafError } from '../../../base/errors.ts';
import { oneLine } from '../../../base/strings.ts';
import { type Converted, documentReader } from '../html/document.ts';
import type { SourceReader } from '../reader.ts';

type Pdf = Awaited<ReturnType<typeof import('unpdf').getDocumentProxy>>;

/** A step down of more than this many times the text's height starts a paragraph. */
const PARAGRAPH_GAP = 1.7;

export async function convertPdf(bytes: Buffer): Promise<Converted> {
  const pdf = await openPdf(bytes);
  try {
    const blocks: RootContent[] = [];
    const blank: number[] = [];
    for (let page = 1; page <= pdf.numPages; page++) {
      const paragraphs = await paragraphsOf(pdf, page);
      if (paragraphs.length === 0) blank.push(page);
      else blocks.push({ type: 'heading', depth: 2, children: [{ type: 'text', value: `Page ${page}` }] });
      for (const value of paragraphs) blocks.push({ type: 'paragraph', children: [{ type: 'text', value }] });
    }
    if (blocks.length === 0)
      throw new SheafError('invalid', 'It is a scanned PDF, with no text.', 'Run OCR on it, as with ocrmypdf.');
    const { Title: title } = (await pdf.getMetadata()).info as { Title?: string };
    const { markdownOfBlocks } = await import('../html/markdown.ts');
    return {
      // Printer drivers fill this in with the name of some other file.
      title: /^untitled$|\.(?:docx?|pdf|dvi|indd)$/i.test(title ?? '') ? undefined : title?.trim(),
      body: markdownOfBlocks(blocks),
      notice: blank.length > 0 ? `These pages are blank or scanned: ${blank.join(', ')}.` : undefined,
    };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

async function openPdf(bytes: Buffer): Promise<Pdf> {
  const { getDocumentProxy } = await import('unpdf');
  try {
    // PDF.js takes over the array that it is given, and prints warnings to stdout unless told not to.
    return await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0 });
  } catch (error) {
    if ((error as Error).name !== 'PasswordException') throw error;
    throw new SheafError('invalid', 'It is an encrypted PDF.', 'Save a copy without the password.');
  }
}

async function paragraphsOf(pdf: Pdf, number: number): Promise<string[]> {
  const page = await pdf.getPage(number);
  let text = '';
  let lastY: number | undefined;
  for (const item of (await page.getTextContent()).items) {
    if (!('str' in item)) continue;
    if (item.str.trim()) {
      const y: number = item.transform[5];
      if (lastY !== undefined && Math.abs(lastY - y) > item.height * PARAGRAPH_GAP) text += '\n\n';
      lastY = y;
    }
    text += item.hasEOL ? `${item.str}\n` : item.str;
  }
  page.cleanup();
  return text
    .split(/\n{2,}/)
    .map(oneLine)
    .filter(Boolean);
}

export const reader: SourceReader = documentReader(convertPdf);
