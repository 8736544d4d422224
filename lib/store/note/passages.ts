import { oneLine } from '../../base/strings.ts';
import { plainText } from '../../engine/text/plain.ts';
import type { Heading } from './markdown/scan.ts';
import type { Range } from './ranges.ts';

export interface Passage extends Range {
  heading: string;
  /** The number of that heading in the note, or -1. */
  section: number;
}

const LONGEST_PASSAGE = 1200;
const BREAKS = ['\n\n', '\n', '. ', '。', ' '];

/** A heading's words. `body` should have its hidden ranges blanked. */
export function headingText(body: string, { start, end }: Heading): string {
  const line = body
    .slice(start, Math.min(end, start + LONGEST_PASSAGE))
    .replace(/^ *#+(?:[ \t]+|$)|[ \t]#+[ \t]*$|\n.*/g, '');
  return /[[`*=]/.test(line) ? oneLine(plainText(line)) : line.trim();
}

/** Cuts a body into each heading's section, and long sections into parts. Together they cover all of it. */
export function splitPassages(body: string, headings: Heading[]): Passage[] {
  const passages: Passage[] = [];
  let start = 0;
  let section = -1;
  const closeSection = (end: number): void => {
    const current = headings[section];
    const heading = current ? headingText(body, current) : '';
    while (start < end) {
      const stop = partEnd(body, start, end);
      passages.push({ start, end: stop, heading, section });
      start = stop;
    }
  };
  for (const next of headings) {
    // A heading with nothing under it stays with the section that follows.
    if (/\S/.test(body.slice(headings[section]?.end ?? 0, next.start))) closeSection(next.start);
    section++;
  }
  closeSection(body.length);
  return passages;
}

/** Parts are about equal, and end at the strongest break near their ideal length. */
function partEnd(body: string, start: number, end: number): number {
  const parts = Math.ceil((end - start) / LONGEST_PASSAGE);
  if (parts === 1) return end;
  const ideal = Math.ceil((end - start) / parts);
  const window = body.slice(start, start + Math.min(LONGEST_PASSAGE, Math.ceil(ideal * 1.25)));
  for (const mark of BREAKS) {
    const at = window.lastIndexOf(mark);
    if (at > ideal / 2) return start + at + mark.length;
  }
  return start + ideal + (/[\udc00-\udfff]/.test(body.charAt(start + ideal)) ? 1 : 0);
}
