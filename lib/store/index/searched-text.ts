import type { Link } from '../note/markdown/links.ts';
import type { Note } from '../note/note.ts';
import { shiftedBy } from '../note/omissions.ts';
import { blank, type Range } from '../note/ranges.ts';
import type { Wording } from '../note/wording.ts';

export interface SearchedText {
  /** The note's wording, with what gives no terms blanked. */
  body: string;
  headings: string[];
}

/** An Obsidian base lists other notes, and is named after them. */
function isView({ target, embed, label }: Link): boolean {
  return (embed || label === '') && /\.base$/i.test(target);
}

/** The address of a markdown link into the vault is not something the note says. */
function addressRanges(links: Link[]): Range[] {
  return links.flatMap(({ kind, targetRange, end }) =>
    kind === 'markdown' ? [{ start: targetRange.start, end }] : [],
  );
}

/** The numbers of the headings that have only views under them, and so are the labels of those. */
function viewLabels({ text, headings }: Wording, withoutViews: string): number[] {
  return headings.flatMap(({ end, depth }, at) => {
    const next = headings[at + 1];
    const hasWords = (body: string): boolean => /[\p{L}\p{N}]/u.test(body.slice(end, next?.start));
    const hasSubsections = next !== undefined && next.depth > depth;
    return !hasSubsections && hasWords(text) && !hasWords(withoutViews) ? [at] : [];
  });
}

/** A note that shows a list of decisions is no decision, so neither a view nor its label gives terms. */
export function searchedText({ outline: { links } }: Note, wording: Wording): SearchedText {
  const views = links.filter(isView);
  const body = blank(wording.text, shiftedBy(wording.omissions, [...views, ...addressRanges(links)]));
  const labels = new Set(
    views.length > 0 ? viewLabels(wording, blank(wording.text, shiftedBy(wording.omissions, views))) : [],
  );
  const headings = wording.passages.filter(({ section }) => !labels.has(section)).map(({ heading }) => heading);
  return {
    body: blank(
      body,
      wording.headings.filter((_, at) => labels.has(at)),
    ),
    headings: [...new Set(headings)],
  };
}
