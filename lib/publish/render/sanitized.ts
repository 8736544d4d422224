import { createRequire } from 'node:module';
import type { Root } from 'hast';
import type { Options as Schema } from 'rehype-sanitize';
import { unified } from 'unified';

// The command line's CommonJS bundle would take a whole ES module for its default export.
const load = createRequire(import.meta.url);
const parse: typeof import('remark-parse') = load('remark-parse');
const gfm: typeof import('remark-gfm') = load('remark-gfm');
const rehype: typeof import('remark-rehype') = load('remark-rehype');
const raw: typeof import('rehype-raw') = load('rehype-raw');
const sanitize: typeof import('rehype-sanitize') = load('rehype-sanitize');
const stringify: typeof import('rehype-stringify') = load('rehype-stringify');

const { tagNames, protocols } = sanitize.defaultSchema;
const SCHEMA: Schema = {
  ...sanitize.defaultSchema,
  // The URLs in a `source` are not checked.
  tagNames: [...(tagNames ?? []).filter((name) => name !== 'source'), 'mark', 'u', 'small', 'figure', 'figcaption'],
  protocols: { ...protocols, href: ['http', 'https', 'mailto', 'tel'] },
  strip: ['script', 'style', 'iframe'],
};

const reader = unified()
  .use(parse.default)
  .use(gfm.default, { singleTilde: false })
  .use(rehype.default, { allowDangerousHtml: true, clobberPrefix: '' })
  .use(raw.default);
const writer = unified().use(stringify.default);

/** Markdown as a tree in which nothing can run. Every id that the note chose starts with `idPrefix`. */
export function sanitizedTree(markdown: string, idPrefix: string): Root {
  const tree = reader.runSync(reader.parse(markdown), markdown);
  return sanitize.default({ ...SCHEMA, clobberPrefix: idPrefix })(tree);
}

export function htmlOf(tree: Root): string {
  return writer.stringify(tree);
}
