/** Quoted talk must not become the note's tags, links or comments. */
export function inert(text: string): string {
  return text.replace(/(`[^`\n]*`)|(?<=\[)\[|(?<=%)%|(?<=<)!(?=--)|(?<!\S)#|`/g, (mark, span) => span ?? `\\${mark}`);
}

const SIMPLE_CODE = /(?<!`)(`[^`\n]+`)(?!`)/;
const LIVE_MARKS = [
  /\\(?=[^\w\s]|$)/, // a backslash, which would undo the next escape
  /(?<=\[)\[|\](?=[(:])|(?<=^|\^)\[/, // a link, an image, a footnote or a checkbox
  /(?<=%)%/, // a comment
  /<(?=[a-z!/?])|(?<=<)!/, // HTML
  /(?<![\w&/])#/, // a tag
  /(?<=:):(?= )/, // an inline property
  /\$(?=.*\$)/, // math
  /`/,
];
const LIVE = new RegExp(LIVE_MARKS.map(({ source }) => source).join('|'), 'gi');
/** What would start a quote, a list, a rule or a fence. */
const BLOCK_START = /^(?=>|~~~|[-+*_](?:[ *_-]|$))/;

/** One line of talk as words and code alone: no link, image, HTML or block of it comes alive either. */
export function inertLine(text: string): string {
  return text
    .split(SIMPLE_CODE)
    .map((part, at) => (at % 2 === 1 ? part : part.replace(LIVE, '\\$&')))
    .join('')
    .replace(BLOCK_START, '\\');
}

export function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${text} ${fence}` : fence + text + fence;
}

/** The spans that `code` wrote into a line, each with the words before it, and the words after the last. */
export function codeSpansIn(line: string): { spans: { before: string; text: string }[]; rest: string } {
  let end = 0;
  const spans = [...line.matchAll(/(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/g)].map(({ 0: whole, 2: text = '', index }) => {
    const before = line.slice(end, index);
    end = index + whole.length;
    return { before, text: text.trim() };
  });
  return { spans, rest: line.slice(end) };
}
