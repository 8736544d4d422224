import { linksOf, type Note } from '../note/note.ts';
import { splitPassages } from '../note/passages.ts';
import { withoutExtension } from '../note/paths.ts';
import { privateSpans } from '../note/private.ts';
import { textsOf } from '../note/properties.ts';
import { blank, cut, type Range } from '../note/ranges.ts';
import { isCurrent } from '../note/summary.ts';
import { FIELDS, type Field } from '../rank/corpus.ts';
import { analyze } from '../text/analyze.ts';
import { HIDDEN, TEMPLATE } from './catalog.ts';

/** Where a note's passages lie in its text, so that a hit can be shown without parsing the note again. */
export interface Layout {
  bodyStart: number;
  /** Each passage's end in the body, and its heading. It starts where the one before ends. */
  passages: [end: number, heading: string][];
  hidden: Range[];
}

/** A distinct target that a note links to. */
export type StoredLink = [target: string, kind: 'wiki' | 'markdown', property?: string];

/** All that the index keeps of a note, as plain data. */
export interface IndexEntry {
  path: string;
  hash: string;
  flags: number;
  /** The analysed text of each field. */
  terms: string[];
  lengths: number[];
  passageStarts: number[];
  /** These four are JSON. */
  summary: string;
  properties: string;
  layout: string;
  links: string;
  problem?: string;
}

/** Keys that have a field of their own, or whose values say nothing about the topic. */
const BOOKKEEPING =
  /^(?:id|title|alias(?:es)?|tags?|status|review\w*|created|updated|modified|date|valid_\w+|source\w*|cites|importance|confidence|pinned|private|draft|publish|permalink|supersede\w+|cssclass(?:es)?)$/i;

export function searchedProperties({ properties }: Note): string[] {
  const texts = Object.entries(properties).flatMap(([key, value]) =>
    BOOKKEEPING.test(key) || typeof value === 'boolean' ? [] : textsOf(value),
  );
  return texts.map((text) => cut(text, privateSpans(text)));
}

export function entryOf(note: Note, hash: string): IndexEntry {
  const { path, summary, outline } = note;
  const passages = splitPassages(note.visible, outline.headings);
  const body = blank(note.visible, addressRanges(note));
  const analysedPassages = passages.map(({ start, end }) => analyze(body.slice(start, end)));
  const place = withoutExtension(path);
  const texts: Record<Field, string[]> = {
    title: [summary.title],
    aliases: summary.aliases,
    headings: [...new Set(passages.map(({ heading }) => heading))].filter((heading) => heading !== summary.title),
    tags: summary.tags,
    path: [place.endsWith(summary.title) ? place.slice(0, -summary.title.length) : place],
    properties: searchedProperties(note),
    body: [],
  };
  const fields = FIELDS.map((field) => (field === 'body' ? analysedPassages : [analyze(texts[field].join('\n'))]));
  let position = 0;
  const passageStarts = analysedPassages.map(({ termCount }) => {
    position += termCount;
    return position - termCount;
  });
  const layout: Layout = {
    bodyStart: note.bodyStart,
    passages: passages.map(({ end, heading }) => [end, heading]),
    hidden: outline.hidden,
  };
  return {
    path,
    hash,
    flags: (isCurrent(summary) ? 0 : HIDDEN) | (summary.type === 'template' ? TEMPLATE : 0),
    terms: fields.map((parts) => parts.map(({ terms }) => terms).join('')),
    lengths: fields.map((parts) => parts.reduce((sum, { wordCount }) => sum + wordCount, 0)),
    passageStarts,
    summary: JSON.stringify(summary),
    properties: JSON.stringify(note.properties),
    layout: JSON.stringify(layout),
    links: `[${[...new Set(linksOf(note).map(storedLink))].join(',')}]`,
    problem: note.problem,
  };
}

function storedLink({ target, kind, property }: ReturnType<typeof linksOf>[number]): string {
  return JSON.stringify(property ? [target, kind, property] : [target, kind]);
}

/** The address of a markdown link into the vault is not something the note says. */
function addressRanges({ outline }: Note): Range[] {
  return outline.links.flatMap(({ kind, targetRange, end }) =>
    kind === 'markdown' ? [{ start: targetRange.start, end }] : [],
  );
}
