import type { ElementContent } from 'hast';
import type { ParsedNote } from './parse.ts';
import { depthOf, element, elementsIn, isElement } from './tree.ts';

/** The section or block with this id, and the note's footnotes if it refers to any. */
export function excerptOf({ tree, targets }: ParsedNote, id: string): ElementContent[] | undefined {
  const target = targets.get(id);
  if (!target) return undefined;
  const blocks = tree.children as ElementContent[];
  const footnotes = blocks.filter((node) => isElement(node, 'section') && 'dataFootnotes' in node.properties);
  const depth = depthOf(target);
  let excerpt: ElementContent[] = [target.tagName === 'li' ? element('ul', {}, [target]) : target];
  if (depth && blocks.includes(target)) {
    const rest = blocks.slice(blocks.indexOf(target));
    const end = rest.findIndex((node, at) => at > 0 && ((depthOf(node) ?? 7) <= depth || footnotes.includes(node)));
    excerpt = end === -1 ? rest : rest.slice(0, end);
  }
  const hasFootnote = elementsIn(element('div', {}, excerpt)).some((node) => 'dataFootnoteRef' in node.properties);
  return hasFootnote ? [...excerpt, ...footnotes] : excerpt;
}
