import { SheafError } from '../../base/errors.ts';
import { nameKey } from '../../base/fold.ts';
import type { Note } from './note.ts';
import { headingText } from './passages.ts';
import { type Range, splice } from './ranges.ts';

/** A heading and all below it up to the next one of its rank, in offsets of the body. */
export interface Section extends Range {
  contentStart: number;
}

/** Finds a section by its heading, or by a trail such as `Setup#Linux` where a heading repeats. */
export function findSection(note: Note, name: string): Section {
  const { headings } = note.outline;
  const wanted = nameKey(name.replace(/^#+\s*/, '').trim());
  const trail: string[] = [];
  const trails = headings.map((heading) => {
    trail.length = heading.depth;
    trail[heading.depth - 1] = headingText(note.visible, heading);
    return trail.filter(Boolean).join('#');
  });
  const matches = headings.filter((_, index) => `#${nameKey(trails[index] ?? '')}`.endsWith(`#${wanted}`));
  const [heading] = matches;
  if (!heading) {
    const known = headings.map((other) => `"${headingText(note.visible, other)}"`).join(', ');
    throw new SheafError(
      'not_found',
      `${note.path} has no heading "${name}".`,
      known ? `Its headings: ${known}.` : 'It has no headings.',
    );
  }
  const choices = new Set(matches.map((match) => `"${trails[headings.indexOf(match)]}"`));
  if (choices.size > 1 && !trails.some((other) => nameKey(other) === wanted)) {
    throw new SheafError(
      'ambiguous',
      `${note.path} has several headings "${name}".`,
      `Name one of: ${[...choices].join(', ')}.`,
    );
  }
  const chosen = headings[trails.findIndex((other) => nameKey(other) === wanted)] ?? heading;
  const next = headings.find(({ start, depth }) => start > chosen.start && depth <= chosen.depth);
  return { start: chosen.start, contentStart: chosen.end, end: next?.start ?? note.body.length };
}

/** The note's text with `addition` at the end of the body or of a section. It only inserts. */
export function appendText(note: Note, addition: string, section?: Section): string {
  const end = note.bodyStart + (section?.end ?? note.body.length);
  const content = note.text.slice(0, end).trimEnd();
  const lineBreak = note.text.indexOf('\n', content.length);
  const at = lineBreak === -1 || lineBreak >= end ? end : lineBreak + 1;
  const closesLine = at > 0 && note.text[at - 1] !== '\n' ? '\n' : '';
  const lastLine = content.slice(content.lastIndexOf('\n') + 1);
  const joins = content.length < note.bodyStart || content === '' || continuesBlock(lastLine, addition);
  const after = at < note.text.length && note.text[at] !== '\n' ? '\n' : '';
  const text = `${closesLine}${joins ? '' : '\n'}${trimBlock(addition)}\n${after}`;
  return splice(note.text, [{ start: at, end: at, text }]);
}

function trimBlock(text: string): string {
  return text.replace(/^\n+/, '').trimEnd();
}

/** A list item after a list, or a row after a table, needs no blank line. */
function continuesBlock(lastLine: string, addition: string): boolean {
  return [/^\s*(?:[-*+]|\d+[.)]) /, /^\|/].some((kind) => kind.test(lastLine) && kind.test(addition));
}

/** The note's text with a new body, or with new content under one heading. */
export function replaceText(note: Note, content: string, section?: Section): string {
  if (!section) {
    // A JSON object that is the whole note holds its properties, which a new body must not take away.
    const isAllHead = note.format && !note.problem && note.bodyStart === 0;
    const head = isAllHead ? note.text : note.text.slice(0, note.bodyStart);
    return `${head}${head === '' || head.endsWith('\n') ? '' : '\n'}${content}${/\n$|^$/.test(content) ? '' : '\n'}`;
  }
  const old = note.body.slice(section.contentStart, section.end);
  const lead = old.trim() ? (/^\n+/.exec(old)?.[0] ?? '\n') : '\n\n';
  const tail = section.end < note.body.length ? '\n\n' : '\n';
  const text = lead + trimBlock(content) + (old.trim() ? (/(?<!\n)\n+$/.exec(old)?.[0] ?? tail) : tail);
  return splice(note.text, [{ start: note.bodyStart + section.contentStart, end: note.bodyStart + section.end, text }]);
}
