// Where the parts of a markdown link end, as remark reads them. Backticks in them make no code.

const SPACE = /[ \t\n]*/y;
const REST_OF_LINE = /[ \t]*(?:\n|$)/y;
const BRACKETED_DESTINATION = /<(?:[^<>\\\n]|\\[^\n])*>/y;
const TITLE = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\((?:[^)\\]|\\.)*\)/sy;
const DEFINED_LABEL = /[ \t]*\[(?![ \t\n]*\])(?:[^[\]\\]|\\.){1,999}\]:/sy;
const MAX_PARENTHESES = 32;

/** The end of what a sticky pattern matches at `at`. */
export function matchEnd(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function afterSpace(text: string, at: number): number {
  return matchEnd(SPACE, text, at) ?? at;
}

function destinationEnd(text: string, start: number, maxDepth: number): number | undefined {
  if (text[start] === '<') return matchEnd(BRACKETED_DESTINATION, text, start);
  let depth = 0;
  let at = start;
  for (; at < text.length; at++) {
    const character = text.charAt(at);
    if (character <= ' ' || character === '\x7f' || (character === ')' && depth === 0)) break;
    if (character === '\\' && /[()\\]/.test(text.charAt(at + 1))) at++;
    else if (character === ')') depth--;
    else if (character === '(' && ++depth > maxDepth) return undefined;
  }
  return depth === 0 ? at : undefined;
}

function titleEnd(text: string, afterDestination: number): number | undefined {
  const start = afterSpace(text, afterDestination);
  return start > afterDestination ? matchEnd(TITLE, text, start) : undefined;
}

/** The end of the `(destination "title")` that opens at `open`. */
export function resourceEnd(text: string, open: number): number | undefined {
  const destination = destinationEnd(text, afterSpace(text, open + 1), MAX_PARENTHESES);
  if (destination === undefined) return undefined;
  const close = afterSpace(text, titleEnd(text, destination) ?? destination);
  return text[close] === ')' ? close + 1 : undefined;
}

function definitionEnd(text: string, at: number): number | undefined {
  const label = matchEnd(DEFINED_LABEL, text, at);
  if (label === undefined) return undefined;
  const start = afterSpace(text, label);
  const destination = destinationEnd(text, start, Number.POSITIVE_INFINITY);
  if (destination === undefined || destination === start) return undefined;
  const title = titleEnd(text, destination);
  return (title && matchEnd(REST_OF_LINE, text, title)) ?? matchEnd(REST_OF_LINE, text, destination);
}

/** The end of the `[label]: destination` definitions that a paragraph starts with, or 0. */
export function definitionsEnd(paragraph: string): number {
  let end = 0;
  for (let next = definitionEnd(paragraph, 0); next !== undefined; next = definitionEnd(paragraph, end)) end = next;
  return end;
}
