import type { Element, Root } from 'hast';
import { elementsIn, isBlank, isElement } from './tree.ts';

const BLOCK_ID = /(?:^|\s)\^([a-z\d-]+)\s*$/i;

/** Takes each `^id` out of the text, and returns the blocks that they name. */
export function markBlockIds(tree: Root): Map<string, Element> {
  const blocks = new Map<string, Element>();
  for (const parent of [tree, ...elementsIn(tree)]) {
    let previous: Element | undefined;
    const emptied = new Set<unknown>();
    for (const node of parent.children) {
      if (node.type !== 'element') continue;
      const id = ['p', 'li'].includes(node.tagName) ? takeId(node) : undefined;
      // On a line of its own, it names the table, quote or list above.
      if (id && previous && node.tagName === 'p' && node.children.every(isBlank)) emptied.add(node);
      else previous = node;
      if (id && previous) blocks.set(id, previous);
    }
    if (emptied.size > 0) parent.children = parent.children.filter((node) => !emptied.has(node));
  }
  return blocks;
}

function takeId({ children }: Element): string | undefined {
  const sublist = children.findIndex((child) => isElement(child, 'ul', 'ol'));
  const last = children.at(sublist > 0 ? sublist - 1 : -1);
  if (last?.type !== 'text') return undefined;
  const match = BLOCK_ID.exec(last.value);
  if (!match) return undefined;
  last.value = last.value.slice(0, match.index);
  return `^${match[1]}`.toLowerCase();
}
