import lunr from 'lunr';
import MiniSearch from 'minisearch';

export const MINISEARCH_OPTIONS = { fields: ['title', 'text'] };

/** MiniSearch with its defaults, over notes that are already in memory. */
export function buildMiniSearch(notes) {
  const index = new MiniSearch(MINISEARCH_OPTIONS);
  index.addAll(notes.map(({ path, title, text, body }) => ({ id: path, title, text: body ?? text })));
  return index;
}

/** lunr with its defaults, and a question's terms ORed. */
export function buildLunr(notes) {
  const index = lunr((builder) => {
    builder.ref('path');
    builder.field('title');
    builder.field('body');
    for (const note of notes) builder.add(note);
  });
  const termsOf = (text) =>
    lunr
      .tokenizer(text)
      .map((token) => lunr.trimmer(token).toString())
      .filter(Boolean);
  return (text) => index.query((query) => query.term(termsOf(text))).map(({ ref }) => ref);
}
