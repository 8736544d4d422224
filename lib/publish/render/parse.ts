import type { Element, Root } from 'hast';
import type { Link } from '../../store/note/markdown/links.ts';
import { scanMarkdown } from '../../store/note/markdown/scan.ts';
import { isMdxPath } from '../../store/note/paths.ts';
import { splice } from '../../store/note/ranges.ts';
import { type Anchor, anchorsOf } from './anchors.ts';
import { markBlockIds } from './block-ids.ts';
import { pageText } from './page-text.ts';
import { sanitizedTree } from './sanitized.ts';
import { depthOf, elementsIn } from './tree.ts';

/** Stands for a wikilink while remark parses, which would read its `|`, `*` and `_` as markup. */
export const PLACEHOLDER = /\ufdd0(\d+)\ufdd1/g;

export interface ParsedNote {
  tree: Root;
  /** By the number in their placeholder. */
  wikilinks: (Link & { written: string })[];
  tags: Set<string>;
  /** The elements that links can point at: headings and blocks. */
  targets: Map<string, Element>;
  idPrefix: string;
}

export function parseMarkdown(path: string, written: string, idPrefix: string): ParsedNote {
  const isMdx = isMdxPath(path);
  const clean = written.replace(/\r\n?/g, '\n').replace(/[\ufdd0\ufdd1]/g, '');
  const markdown = pageText(clean, isMdx);
  const { links, headings, tags } = scanMarkdown(markdown, isMdx);
  const wikilinks = links
    .filter(({ kind }) => kind === 'wiki')
    .map((link) => ({ ...link, written: markdown.slice(link.start, link.end) }));
  const placeholders = wikilinks.map(({ start, end }, at) => ({ start, end, text: `\ufdd0${at}\ufdd1` }));
  const tree = sanitizedTree(splice(markdown, placeholders), idPrefix, isMdx);

  const targets = markBlockIds(tree);
  const ids = idsByLastLine(markdown, anchorsOf(markdown, headings));
  for (const node of elementsIn(tree)) {
    const id = depthOf(node) && ids.get(node.position?.end.line ?? 0);
    if (id && !targets.has(id)) targets.set(id, node);
  }
  return { tree, wikilinks, tags: new Set(tags), targets, idPrefix };
}

/** Placeholders move offsets, but not lines. */
function idsByLastLine(markdown: string, anchors: Anchor[]): Map<number, string> {
  const ids = new Map<number, string>();
  let line = 1;
  let offset = 0;
  for (const { end, id } of anchors) {
    for (; offset < end; offset++) if (markdown[offset] === '\n') line++;
    ids.set(line, id);
  }
  return ids;
}

/** Text with its wikilinks as they were written, for code and attributes. */
export function asWritten(value: string, { wikilinks }: ParsedNote): string {
  return value.replace(PLACEHOLDER, (_, at: string) => wikilinks[Number(at)]?.written ?? '');
}
