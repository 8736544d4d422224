import { lineStart, type Range } from '../ranges.ts';
import { CodeFinder } from './code.ts';

const IMPORT = `import +(?:[{*"']|[\\w$]+\\s*(?:,|from\\b)|type +[{\\w])`;
const EXPORT = 'export +(?:[{*]|(?:const|let|var|function|async|class|default)\\b)';
const STATEMENT = new RegExp(`^(?:${IMPORT}|${EXPORT})`, 'gm');
/** A statement cannot interrupt a paragraph, but it may follow a heading, a fence or a line of tags. */
const ENDS_BLOCK = /^\s*(?:$|#{1,6} |```|~~~|<.*>\s*$)/;

const BLANK_LINE = '\\n(?=[ \\t]*(?:\\n|$))';
/** An apostrophe after a letter is one in the text of an element. */
const STRINGS = [`(?<!\\w)'(?:[^'\\\\\\n]|\\\\.){0,2000}'`, '"(?:[^"\\\\\\n]|\\\\.){0,2000}"'];
const LINE_COMMENT = '(?<!\\S)//.*';
const ENCLOSING_OPENER = '`|(?<![\\w*./])/\\*';
const TOKEN = new RegExp([BLANK_LINE, ...STRINGS, LINE_COMMENT, ENCLOSING_OPENER, '[()[\\]{}]'].join('|'), 'g');
const CLOSERS: Record<string, RegExp> = { '`': /(?<!\\)`/g, '/*': /\*\//g };

/** The first blank line, or the end of the text, at which nothing is left open. */
function balancedEnd(text: string, start: number): number | undefined {
  let depth = 0;
  TOKEN.lastIndex = start;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [token] = match;
    const closer = CLOSERS[token];
    if (token === '\n' && depth <= 0) return match.index;
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
    else if (closer) {
      closer.lastIndex = TOKEN.lastIndex;
      if (!closer.test(text)) return undefined;
      TOKEN.lastIndex = closer.lastIndex;
    }
  }
  return depth <= 0 ? text.length : undefined;
}

function paragraphEnd(text: string, start: number): number {
  const blankLine = new RegExp(BLANK_LINE, 'g');
  blankLine.lastIndex = start;
  return blankLine.exec(text)?.index ?? text.length;
}

/** Each of these has read to the end of the note, so their number is what keeps the time linear. */
const MAX_UNBALANCED = 8;

/** The blocks of `import` and `export` statements in MDX. One that never closes its brackets ends at a blank line. */
export function findModuleCode(text: string): Range[] {
  const blocks: Range[] = [];
  let code: CodeFinder | undefined;
  let unbalanced = 0;
  for (const { index: start } of text.matchAll(STATEMENT)) {
    if (start < (blocks.at(-1)?.end ?? 0)) continue;
    if (start > 0 && !ENDS_BLOCK.test(text.slice(lineStart(text, start - 1), start - 1))) continue;
    code ??= new CodeFinder(text);
    if (code.at(start)) continue;
    const end = unbalanced < MAX_UNBALANCED ? balancedEnd(text, start) : undefined;
    if (end === undefined) unbalanced++;
    blocks.push({ start, end: end ?? paragraphEnd(text, start) });
  }
  return blocks;
}
