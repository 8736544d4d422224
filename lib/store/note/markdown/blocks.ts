import { lineEnd, lineStart } from '../ranges.ts';

const LIST_ITEM = /^[ \t>]*(?:[-*+]|\d{1,9}[.)])[ \t]/;

/** Where the code block ends whose opening fence stands at `start`. */
export function fencedCodeEnd(text: string, start: number, fence: string): number {
  const prefix = text.slice(lineStart(text, start), start);
  let from = lineEnd(text, start);
  const isQuoted = prefix.includes('>');
  const limit = isQuoted || LIST_ITEM.test(prefix) ? containerEnd(text, from, isQuoted) : text.length;
  const closerPrefix = isQuoted ? /^[ \t>]*$/ : /^[ \t]*$/;
  for (;;) {
    const found = text.indexOf(fence, from);
    if (found === -1 || found >= limit) return limit;
    from = lineEnd(text, found);
    const before = text.slice(lineStart(text, found), found);
    const closes = closerPrefix.test(before) && before.length < prefix.length + 4;
    if (closes && /^(?:`+|~+)\s*$/.test(text.slice(found, from))) return from;
  }
}

/** Where the quote or list item ends, and with it any code that it left open. */
function containerEnd(text: string, from: number, isQuote: boolean): number {
  const outside = isQuote ? /\n(?![ \t]*>)/g : /\n(?=\S)/g;
  outside.lastIndex = from;
  return outside.exec(text)?.index ?? text.length;
}

/**
 * Where the indented lines from `start` end, and whether they are code. Under a list item they continue it.
 * `listEnd` is how far a list is already known to reach, so that no line is looked at twice.
 */
export function indentedBlock(text: string, start: number, listEnd: number): { end: number; isCode: boolean } {
  const outdented = /\n(?! {4}|\t|[ \t]*\n)/g;
  outdented.lastIndex = start;
  const end = outdented.exec(text)?.index ?? text.length;
  let followsBlank = true;
  for (let next = start; next > 0; ) {
    const from = lineStart(text, next - 1);
    const line = text.slice(from, next - 1);
    if (from < listEnd || LIST_ITEM.test(line) || /^\[\^/.test(line)) return { end, isCode: false };
    if (line === '' && !followsBlank) break;
    if (line.trim() !== '') followsBlank = /^\s/.test(line);
    if (line.startsWith('#')) break;
    next = from;
  }
  return { end, isCode: true };
}

/** The start of the one-line paragraph that the `===` or `---` at `start` makes a heading, if there is one. */
export function underlinedStart(text: string, start: number): number | undefined {
  if (start < 2) return undefined;
  const from = lineStart(text, start - 1);
  const line = text.slice(from, start - 1);
  const standsAlone =
    from < 2 || text[from - 2] === '\n' || /^#{1,6} /.test(text.slice(lineStart(text, from - 1), from));
  const isParagraph = /^ {0,3}[^\s#>|<`~=-]/.test(line) && !LIST_ITEM.test(line);
  return standsAlone && isParagraph ? from : undefined;
}

/** The end of the code span that the backticks at `start` open, if they are closed within the paragraph. */
export function codeSpanEnd(text: string, start: number, ticks: string): number | undefined {
  for (let at = text.indexOf(ticks, start + ticks.length); at !== -1; ) {
    let end = at + ticks.length;
    if (text[end] !== '`') {
      return /\n[ \t>]*(?:\n|[-*+] |#+ |```|\||\d+\. )/.test(text.slice(start, end)) ? undefined : end;
    }
    while (text[end] === '`') end++;
    at = text.indexOf(ticks, end);
  }
  return undefined;
}
