import type { Range } from './ranges.ts';

// A tag that stands alone in backticks is being talked about, not used.
const PRIVATE_TAG = /`<\/?private>`|<(\/?)private(?:\s[^<>]*)?>/gi;

/** The `<private>…</private>` spans, in code too. They may nest, and one that is never closed runs to the end. */
export function privateSpans(text: string): Range[] {
  const spans: Range[] = [];
  if (text.search(PRIVATE_TAG) === -1) return spans;
  let depth = 0;
  let start = 0;
  for (const { 0: tag, 1: slash, index } of text.matchAll(PRIVATE_TAG)) {
    if (slash === undefined) continue;
    if (slash === '') {
      if (depth++ === 0) start = index;
    } else if (depth > 0 && --depth === 0) {
      spans.push({ start, end: index + tag.length });
    }
  }
  if (depth > 0) spans.push({ start, end: text.length });
  return spans;
}
