import { fencedCodeEnd } from '../note/markdown/blocks.ts';
import { CodeFinder } from '../note/markdown/code.ts';
import { lineStart, type Splice, splice } from '../note/ranges.ts';

const HIDING_MARK = /%%|<!--|-->|\{\s{0,99}\/\*|\*\/\}|<\/?private\b>?/gi;
/** It parts words as a space does, but is no indent. */
const NO_BREAK_SPACE = '\u00a0';

const MYST_KINDS = 'admonition|attention|caution|danger|error|hint|important|note|seealso|tip|warning';
/** Obsidian's ```ad-note and MyST's ```{note}. */
const FENCED_ADMONITION = new RegExp(`(?<![\`~])(\`{3,}|~{3,}) ?(?:ad-\\w|\\{(?:${MYST_KINDS})\\})`, 'g');
/** MkDocs' `!!! note`, its folding `??? note` and its `=== "Tab"`, each above an indented body. */
const INDENTED_ADMONITION = /^([ \t]*)(?:!!! \S|\?\?\?\+? \S|===[+!]? ")/gm;
/** Under a list item that starts like this, lines that are indented by four are prose. */
const LIST_ITEM = '-   x';
/** MDX indents what a component holds, by two or by four. */
const COMPONENT = /^([ \t]*)<[A-Z]\w/gm;
const NARROW_LIST_ITEM = '- x';
const MAX_NESTING = 8;

/**
 * The text without the marks that keep a markdown reader out of comments, private spans, admonitions and components.
 * Every offset stays, and so does ordinary code.
 */
export function asProse(text: string): string {
  let prose = text.replace(HIDING_MARK, (mark) => mark.replace(/./g, NO_BREAK_SPACE));
  for (let depth = 0; depth < MAX_NESTING; depth++) {
    const openings = outerAdmonitions(prose);
    if (openings.length === 0) break;
    prose = splice(prose, openings);
  }
  return prose;
}

/** The splices that open the admonitions which are not in code. One inside another is in code until that one is open. */
function outerAdmonitions(text: string): Splice[] {
  const fenced = text.includes('ad-') || /[`~] ?\{/.test(text) ? [...text.matchAll(FENCED_ADMONITION)] : [];
  const indented = /!!! |\?\?\?|===.{1,2}"/.test(text) ? [...text.matchAll(INDENTED_ADMONITION)] : [];
  const components = /<[A-Z]/.test(text) ? [...text.matchAll(COMPONENT)] : [];
  if (fenced.length + indented.length + components.length === 0) return [];
  const code = new CodeFinder(text);
  const withoutFences = fenced.flatMap(({ 1: fence = '', index }): Splice[] => {
    const block = code.at(index);
    if (block?.kind !== 'fenced' || block.start < lineStart(text, index)) return [];
    const end = fencedCodeEnd(text, index, fence);
    const lastLine = lineStart(text, end);
    const closer = text.slice(lastLine, end).search(/[`~]+\s*$/);
    const isClosed = block.isBalanced && closer !== -1;
    // As a heading, the first line is no part of the paragraph below it.
    const heading = { start: index, end: index + fence.length, text: '#'.padEnd(fence.length) };
    if (!isClosed) return [heading];
    return [heading, { start: lastLine + closer, end, text: ' '.repeat(end - lastLine - closer) }];
  });
  const asListItems = (openers: RegExpExecArray[], item: string): Splice[] =>
    openers.flatMap(({ 1: indent = '', index }) => {
      const start = index + indent.length;
      return code.at(start) ? [] : [{ start, end: start + item.length, text: item }];
    });
  return [...withoutFences, ...asListItems(indented, LIST_ITEM), ...asListItems(components, NARROW_LIST_ITEM)];
}
