import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { decode, normalizeLineEnds } from '../../../store/note/encoding.ts';

const iconv: typeof import('iconv-lite') = createRequire(import.meta.url)('iconv-lite');

/** The charset that a page's `meta` or XML declaration names. */
export function declaredCharset(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 4096).replace(/<!--.*?-->/gs, '');
  return /<(?:meta\s[^<>]*charset|\?xml\s[^<>]*encoding)\s*=\s*["']?([\w:.-]+)/i.exec(start)?.[1];
}

/** Text in its declared charset. Editors save a file anew and leave the declaration, so clear Unicode outranks it. */
export function decodeDeclared(bytes: Buffer, name: string, label?: string): string {
  const charset = label && standardName(label);
  const isUnicode = isUtf8(bytes) || bytes.subarray(0, 4096).includes(0);
  if (!charset || charset.startsWith('utf') || isUnicode || !iconv.encodingExists(charset))
    return decode(bytes, name).text;
  return normalizeLineEnds(iconv.decode(bytes, charset));
}

/** As browsers read a label: `iso-8859-1` means Windows-1252. */
function standardName(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return label.toLowerCase();
  }
}
