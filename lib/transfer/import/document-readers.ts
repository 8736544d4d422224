import type { SourceReader } from './reader.ts';

/** The readers of single documents, which the reader of folders calls too. Each is loaded on first use. */
export const DOCUMENT_READERS = {
  html: () => import('./readers/html.ts'),
  pdf: () => import('./readers/pdf.ts'),
  docx: () => import('./readers/docx.ts'),
} satisfies Record<string, () => Promise<{ reader: SourceReader }>>;

export type DocumentKind = keyof typeof DOCUMENT_READERS;

export function isDocument(kind: string): kind is DocumentKind {
  return Object.hasOwn(DOCUMENT_READERS, kind);
}
