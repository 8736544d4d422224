import type { Properties } from '../note/frontmatter/yaml-values.ts';
import { findEncodedData } from '../note/markdown/encoded-data.ts';
import { withoutHidden } from '../note/markdown/without-hidden.ts';
import { textsOf } from '../note/properties.ts';
import { cut } from '../note/ranges.ts';

/** Keys that have a field of their own, or whose values say nothing about the topic. */
const BOOKKEEPING =
  /^(?:id|title|alias(?:es)?|tags?|status|review\w*|created|updated|modified|date|valid_\w+|source\w*|repo|cites|importance|confidence|pinned|private|draft|publish|permalink|supersede\w+|previous_status|changed_by|flagged|conflict_\w+|cssclass(?:es)?)$/i;

/** The properties that a search reads, without their private spans, comments and encoded data. */
export function searchedProperties(properties: Properties): [key: string, texts: string[]][] {
  return Object.entries(properties)
    .filter(([key, value]) => !BOOKKEEPING.test(key) && typeof value !== 'boolean')
    .map(([key, value]) => [key, textsOf(value).map((text) => withoutData(withoutHidden(text)))]);
}

function withoutData(text: string): string {
  return cut(text, findEncodedData(text));
}
