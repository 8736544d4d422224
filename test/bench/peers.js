import MiniSearch from 'minisearch';

export const MINISEARCH_OPTIONS = { fields: ['title', 'text'] };

/** MiniSearch with its defaults, over notes that are already in memory. */
export function buildMiniSearch(notes) {
  const index = new MiniSearch(MINISEARCH_OPTIONS);
  index.addAll(notes.map(({ path, title, text, body }) => ({ id: path, title, text: body ?? text })));
  return index;
}
