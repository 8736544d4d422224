import type { List } from 'mdast';
import { defaultHandlers } from 'remark-rehype';

const emptyTwins = new WeakMap<List, List>();

/** A list without items that is as loose or as tight as this one. */
function emptyTwinOf(list: List): List {
  const twin = emptyTwins.get(list) ?? {
    type: 'list',
    spread: list.spread || list.children.some(({ spread, children }) => spread ?? children.length > 1),
    children: [],
  };
  emptyTwins.set(list, twin);
  return twin;
}

/** The default handler looks through the whole list for each item, to learn whether the list is loose. */
export const listItem: typeof defaultHandlers.listItem = (state, item, parent) =>
  defaultHandlers.listItem(state, item, parent?.type === 'list' ? emptyTwinOf(parent) : parent);
