import type { Element, Root as HtmlRoot } from 'hast';
import type { Code, Parent, Root, RootContent } from 'mdast';
import parse from 'rehype-parse';
import remark from 'rehype-remark';
import gfm from 'remark-gfm';
import stringify from 'remark-stringify';
import { unified } from 'unified';
import { visit } from 'unist-util-visit';

/** What is plain text to markdown, but a tag or a comment in a note. Brackets and `<` are escaped anyway. */
const NOTE_SYNTAX = [
  { character: '#', after: '[^\\s]', inConstruct: 'phrasing' as const },
  // A backslash before a comment's mark does not undo it, so the mark is split.
  { character: '%', before: '%', inConstruct: 'phrasing' as const },
  { character: '%', after: '%', inConstruct: 'phrasing' as const },
  { character: '!', before: '<', after: '--', inConstruct: 'phrasing' as const },
];

const reader = unified()
  .use(parse, { fragment: true })
  .use(remark, { nodeHandlers: { comment: () => undefined } });
const writer = unified()
  .use(gfm, { tablePipeAlign: false })
  .use(stringify, { bullet: '-', rule: '-', unsafe: NOTE_SYNTAX });

export function markdownOfBlocks(children: RootContent[]): string {
  return writer.stringify({ type: 'root', children });
}

export function markdownOfHtml(html: string): string {
  const tree = reader.parse(html);
  promoteFirstRows(tree);
  const markdown = reader.runSync(tree) as Root;
  // A line break would end a table's row.
  visit(markdown, 'tableCell', (cell) => {
    visit(cell as Parent, 'code', (code: Code) => {
      Object.assign(code, { type: 'inlineCode', value: code.value.replace(/\s+/g, ' ') });
    });
  });
  return writer.stringify(markdown);
}

/** A markdown table needs a header, and Word seldom marks one. */
function promoteFirstRows(tree: HtmlRoot): void {
  visit(tree, 'element', (table) => {
    if (table.tagName !== 'table') return;
    const [first] = childrenOf(table)
      .flatMap(childrenOf)
      .filter(({ tagName }) => tagName === 'tr');
    for (const cell of first ? childrenOf(first) : []) if (cell.tagName === 'td') cell.tagName = 'th';
  });
}

function childrenOf(parent: Element): Element[] {
  return parent.children.filter((child) => child.type === 'element');
}
