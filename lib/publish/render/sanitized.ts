import type { Root } from 'hast';
import raw from 'rehype-raw';
import type { Options as Schema } from 'rehype-sanitize';
import sanitize, { defaultSchema } from 'rehype-sanitize';
import stringify from 'rehype-stringify';
import gfm from 'remark-gfm';
import parse from 'remark-parse';
import rehype from 'remark-rehype';
import { type Processor, unified } from 'unified';
import { listItem } from './list-items.ts';

const { tagNames, protocols } = defaultSchema;
const SCHEMA: Schema = {
  ...defaultSchema,
  // The URLs in a `source` are not checked.
  tagNames: [...(tagNames ?? []).filter((name) => name !== 'source'), 'mark', 'u', 'small', 'figure', 'figcaption'],
  protocols: { ...protocols, href: ['http', 'https', 'mailto', 'tel'] },
  strip: ['script', 'style', 'iframe'],
};

const reader = unified()
  .use(parse)
  .use(gfm, { singleTilde: false })
  .use(rehype, { allowDangerousHtml: true, clobberPrefix: '', handlers: { listItem } })
  .use(raw);
/** In MDX, what a component holds is indented, and is no code. */
const mdxReader = reader().use(function withoutIndentedCode(this: Processor) {
  const data = this.data();
  data.micromarkExtensions = [...(data.micromarkExtensions ?? []), { disable: { null: ['codeIndented'] } }];
});
const writer = unified().use(stringify);

/** Markdown as a tree in which nothing can run. Every id that the note chose starts with `idPrefix`. */
export function sanitizedTree(markdown: string, idPrefix: string, isMdx: boolean): Root {
  const tree = reader.runSync((isMdx ? mdxReader : reader).parse(markdown), markdown);
  return sanitize({ ...SCHEMA, clobberPrefix: idPrefix })(tree);
}

export function htmlOf(tree: Root): string {
  return writer.stringify(tree);
}
