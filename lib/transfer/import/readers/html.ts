import { documentReader } from '../html/document.ts';
import type { SourceReader } from '../reader.ts';

// The parsers load late, since an unchanged file needs none.
export const reader: SourceReader = documentReader(async (bytes, name) =>
  (await import('../html/page.ts')).convertHtml(bytes, name),
);
