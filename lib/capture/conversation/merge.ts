import { hiddenRanges } from '../../store/note/markdown/without-hidden.ts';
import { cut, type Range } from '../../store/note/ranges.ts';
import { FAILED_HEADING, failureLine, failuresIn } from './failures.ts';
import { mannerOf } from './manners.ts';
import { linesOf, type Section, sectionsOf, wordsOf } from './sections.ts';

const ASKED = '## Asked';
const LISTS = [ASKED, '## Files', FAILED_HEADING];
const REQUEST_LEVEL = 3;
/** Fewer characters than this are found in other lines by chance. */
const TELLING = 12;

const byHeading = (sections: Section[]): Map<string, Section> => new Map(sections.map((one) => [one.heading, one]));
const listsRequests = (sections: Section[]): boolean => !sections.some(({ level }) => level === REQUEST_LEVEL);

/** The lines that Sheaf writes in its lists. A list of requests is from version 0.1.0. */
function isListedBySheaf(heading: string, line: string, fresh: Section[]): boolean {
  if (/^- \((?:more in|[\d,]+ more request)/.test(line)) return true;
  if (heading === FAILED_HEADING) return failuresIn(`${heading}\n${line}`).map(failureLine).includes(line);
  if (heading !== ASKED) return /^- `.+`: /.test(line);
  const words = wordsOf(line);
  const isKept = fresh.some((one) => one.level === REQUEST_LEVEL && words.startsWith(wordsOf(one.heading)));
  return line.startsWith('- ') && (isKept || mannerOf(words) !== 'request');
}

/** With no record of what Sheaf wrote, it is looked for in the first block under each of its main headings. */
function guessedPrevious(current: Section[], fresh: Section[]): Section[] {
  const headings = byHeading(fresh);
  return current
    .filter(({ heading, level }) => level === 2 && headings.has(heading))
    .map((section) => {
      const { heading } = section;
      const block = linesOf(section).join('\n').trim().split('\n\n', 1).join().split('\n');
      const ours = LISTS.includes(heading) ? block.filter((line) => isListedBySheaf(heading, line, fresh)) : block;
      return { ...section, text: [heading, '', ...ours].join('\n') };
    });
}

/**
 * What the user has deleted, reworded or hidden must not come back in another place: as a sentence of the outcome, or,
 * in a note that only listed its requests, as a request's heading.
 */
function withoutWithdrawn(fresh: Section[], previous: Section[], visible: string): Section[] {
  const present = new Set(visible.split(/\r?\n/));
  const goneFrom = (sections: Section[]): string[] =>
    sections.flatMap(linesOf).flatMap((line) => (line && !present.has(line) ? [wordsOf(line)] : []));
  const requests = listsRequests(previous) ? goneFrom(previous.filter(({ heading }) => heading === ASKED)) : [];
  const gone = goneFrom(previous).filter((words) => words.length >= TELLING);
  if (requests.length + gone.length === 0) return fresh;
  const isWithdrawn = (line: string): boolean => {
    const words = wordsOf(line);
    if (present.has(line) || words.length < TELLING) return false;
    return gone.some((other) => other.includes(words) || words.includes(other));
  };
  const isWithdrawnRequest = ({ heading, level }: Section): boolean =>
    level === REQUEST_LEVEL && requests.some((request) => request.startsWith(wordsOf(heading)));
  return fresh
    .filter((section) => !isWithdrawnRequest(section))
    .map((section) => {
      const lines = linesOf(section).filter((line) => !isWithdrawn(line));
      return { ...section, text: [section.heading, ...lines].join('\n') };
    });
}

/** Moving lines could take them out of a span or a comment that the user has put around them. */
function mustStayAsItIs({ start, text }: Section, hidden: Range[], body: string): boolean {
  const crosses = (range: Range): boolean =>
    range.start < start + text.length && range.end > start && body.slice(range.start, range.end).includes('\n');
  return /(?<![`\\])<\/?private/i.test(text) || hidden.some(crosses);
}

function mergedSection(current: Section, fresh: Section | undefined, previous: Section | undefined): string {
  const [now, next, old] = [linesOf(current), linesOf(fresh), linesOf(previous)];
  const ours = next.filter((line) => !line || now.includes(line) || !old.includes(line));
  const theirs = now.filter((line) => !line || !(old.includes(line) || next.includes(line)));
  const blocks = [current.heading, ours.join('\n'), theirs.join('\n')].map((block) => block.replace(/^\n+|\n+$/g, ''));
  return blocks.filter(Boolean).join('\n\n') + (/\n*$/.exec(current.text)?.[0] || '\n');
}

/** Puts a new section after the one that it follows in `fresh`, and after all that the user has put under that one. */
function insert(merged: Section[], section: Section, fresh: Section[]): void {
  const before = fresh.slice(0, fresh.indexOf(section)).map(({ heading }) => heading);
  const anchor = merged.findLastIndex(({ heading }) => before.includes(heading));
  const next = anchor < 0 ? -1 : merged.findIndex(({ level }, at) => at > anchor && level <= section.level);
  const at = next < 0 ? merged.length : next;
  const above = merged[at - 1];
  if (above) merged[at - 1] = { ...above, text: `${above.text.replace(/\n+$/, '')}\n\n` };
  merged.splice(at, 0, { ...section, text: section.text.trimEnd() + (next < 0 ? '\n' : '\n\n') });
}

/** The `fresh` body with the user's changes to the `previous` one: what was added stays, and what was deleted stays away. */
export function mergedBody(current: string, fresh: string, previous?: string): string {
  if (current === previous) return fresh;
  if (fresh === previous) return current;
  const hidden = hiddenRanges(current);
  const now = sectionsOf(current);
  const old = previous === undefined ? guessedPrevious(now, sectionsOf(fresh)) : sectionsOf(previous);
  const next = withoutWithdrawn(sectionsOf(fresh), old, cut(current, hidden));
  const [news, olds] = [byHeading(next), byHeading(old)];
  const merged = now.flatMap((section): Section[] => {
    const [newer, older] = [news.get(section.heading), olds.get(section.heading)];
    const isFirst = now.find(({ heading }) => heading === section.heading) === section;
    if (!isFirst || mustStayAsItIs(section, hidden, current)) return [section];
    if (newer) return [{ ...section, text: mergedSection(section, newer, older) }];
    // A request that has made room for later ones goes, unless the user has written in it.
    return section.level === REQUEST_LEVEL && older?.text.trimEnd() === section.text.trimEnd() ? [] : [section];
  });
  const present = byHeading(now);
  for (const section of next)
    if (!present.has(section.heading) && !olds.has(section.heading)) insert(merged, section, next);
  return merged.map(({ text }) => text).join('');
}
