import { createRequire } from 'node:module';
import lunr from 'lunr';
import MiniSearch from 'minisearch';

export const MINISEARCH_OPTIONS = { fields: ['title', 'text'] };

/** MiniSearch with its defaults, over notes that are already in memory. */
export function buildMiniSearch(notes) {
  const index = new MiniSearch(MINISEARCH_OPTIONS);
  index.addAll(notes.map(({ path, title, text, body }) => ({ id: path, title, text: body ?? text })));
  return index;
}

/** Those of xquad's languages that lunr-languages has without a segmenter of its own. */
export const LUNR_LANGUAGES = ['de', 'es', 'ru', 'tr', 'ar'];

function lunrPlugin(language) {
  const require = createRequire(import.meta.url);
  if (!lunr.stemmerSupport) require('lunr-languages/lunr.stemmer.support')(lunr);
  if (!lunr[language]) require(`lunr-languages/lunr.${language}`)(lunr);
  return lunr[language];
}

/** lunr with its defaults or a language's, and a question's terms ORed. */
export function buildLunr(notes, language) {
  const plugin = language && lunrPlugin(language);
  const index = lunr((builder) => {
    if (plugin) builder.use(plugin);
    builder.ref('path');
    builder.field('title');
    builder.field('body');
    for (const note of notes) builder.add(note);
  });
  const termsOf = (text) =>
    lunr
      .tokenizer(text)
      .map((token) => (plugin ?? lunr).trimmer(token).toString())
      .filter(Boolean);
  return (text) => index.query((query) => query.term(termsOf(text))).map(({ ref }) => ref);
}
