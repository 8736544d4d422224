import { SheafError } from '../../base/errors.ts';

const START = '<!-- sheaf:start -->';
const END = '<!-- sheaf:end -->';

/** Adds a paragraph in such a way that `withoutSpan` gives back the same text, final newline or not. */
export function withParagraph(text: string, paragraph: string): string {
  if (text === '') return `${paragraph}\n`;
  return text.endsWith('\n') ? `${text}\n${paragraph}\n` : `${text}\n\n${paragraph}`;
}

export function withoutSpan(text: string, from: number, to: number): string {
  const [before, after] = [text.slice(0, from), text.slice(to)];
  return before.endsWith('\n\n') ? before.slice(0, -2) + after : before + after.replace(/^\n/, '');
}

/** Sets the marked block of a markdown file, or without a body removes it. */
export function editBlock(text: string, file: string, body?: string): string {
  const [starts, ends] = [START, END].map((mark) => [...text.matchAll(new RegExp(`^${mark}`, 'gm'))]);
  const [from, to] = [starts?.[0]?.index, ends?.[0]?.index];
  const block = `${START}\n${body}\n${END}`;
  if (from === undefined && to === undefined) return body ? withParagraph(text, block) : text;
  if (from === undefined || to === undefined || to < from || starts?.length !== 1)
    throw new SheafError(
      'invalid',
      `${file} does not have one ${START} followed by one ${END}.`,
      'Mend or delete these lines, then run sheaf setup again.',
    );
  return body ? text.slice(0, from) + block + text.slice(to + END.length) : withoutSpan(text, from, to + END.length);
}
