import { oneLine } from '../../base/strings.ts';

export interface Section {
  /** Its first line, with the marks. */
  heading: string;
  /** 0 for what stands before the first heading. */
  level: number;
  /** Where it starts in the body. */
  start: number;
  /** All of it, from the heading to the next. */
  text: string;
}

export function sectionsOf(body: string): Section[] {
  let end = 0;
  return body.split(/^(?=#{1,6} )/m).map((text) => {
    const start = end;
    end += text.length;
    const level = /^#{1,6}(?= )/.exec(text)?.[0].length ?? 0;
    return { heading: text.split('\n', 1)[0]?.trim() ?? '', level, start, text };
  });
}

/** The lines under the heading. */
export function linesOf(section: Section | undefined): string[] {
  return (section?.text ?? '').trimEnd().split(/\r?\n/).slice(1);
}

/** What a line says, without the marks of its place in the note, its escapes, or the sign that it was cut. */
export function wordsOf(line: string): string {
  return oneLine(line.replace(/^(?:#+|-|>) |[\\…]/g, ''));
}
