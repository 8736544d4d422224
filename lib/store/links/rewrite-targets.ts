import { liveLinksIn } from '../gate/mentions.ts';
import { retargetHead } from '../note/frontmatter/head-links.ts';
import type { Link } from '../note/markdown/links.ts';
import type { Note } from '../note/note.ts';
import { type Splice, splice } from '../note/ranges.ts';
import type { LinkTarget } from './resolver.ts';

/** A link's new target, unescaped, or nothing if it stays. */
export type Retarget = (link: LinkTarget) => string | undefined;

const UNSAFE_IN_BRACKETS = /[%<>#?]/g;
const UNSAFE_IN_MARKDOWN = /[ %()<>#?]/g;
/** In an HTML attribute, or in a string of the frontmatter. */
const UNSAFE_IN_QUOTES = /[ %()<>#?"'&,\\]/g;

const percentEncoded = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;

function shifted(splices: Splice[], offset: number): Splice[] {
  return splices.map(({ start, end, text }) => ({ start: start + offset, end: end + offset, text }));
}

function escaped(target: string, { kind, start, targetRange }: Link, text: string): string {
  if (kind === 'wiki') return target;
  // Bundlers do not decode the path of an import.
  if (text.startsWith('import ', start)) return target.replace(/["']/g, '\\$&');
  if (text[start] === '<') return target.replace(UNSAFE_IN_QUOTES, percentEncoded);
  return target.replace(text[targetRange.start - 1] === '<' ? UNSAFE_IN_BRACKETS : UNSAFE_IN_MARKDOWN, percentEncoded);
}

/** The splices that give the links in markdown their new targets. `links` are the scanner's, if the caller has them. */
export function targetSplices(text: string, targetOf: Retarget, links?: Link[]): Splice[] {
  return liveLinksIn(text, links).flatMap((link) => {
    const target = targetOf(link);
    return target === undefined ? [] : [{ ...link.targetRange, text: escaped(target, link, text) }];
  });
}

/** An attribute whose quotes are escaped for the string around it: `src=\"a.png\"` or `src=''a.png''`. */
const ESCAPED_ATTRIBUTE = /=(?:\\"([^"]*)\\"|''([^']*)'')/g;

/** Markdown and HTML links in frontmatter. Percent signs make an address safe in any kind of string. */
function addressSplices(head: string, targetOf: Retarget): Splice[] {
  // Line by line and without indents, which are no code here.
  return [...head.matchAll(/\S.*/g)].flatMap(({ 0: written, index }) => {
    const line = written.replace(ESCAPED_ATTRIBUTE, (_, double, single) => `= "${double ?? single}" `);
    const splices = liveLinksIn(line).flatMap(({ kind, target: old, targetRange }) => {
      const target = kind === 'markdown' ? targetOf({ kind, target: old.replaceAll("''", "'") }) : undefined;
      return target === undefined ? [] : [{ ...targetRange, text: target.replace(UNSAFE_IN_QUOTES, percentEncoded) }];
    });
    return shifted(splices, index);
  });
}

/** The note's text with new targets for its links, in its body and its properties. No other character changes. */
export function retargetNote(note: Note, targetOf: Retarget): string {
  return splice(note.text, [
    ...retargetHead(note, targetOf),
    ...addressSplices(note.text.slice(0, note.bodyStart), targetOf),
    ...shifted(targetSplices(note.body, targetOf, note.outline.links), note.bodyStart),
  ]);
}
