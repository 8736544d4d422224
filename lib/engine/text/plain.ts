import { withoutEntities } from './letters.ts';

/** Code, bold, highlights, strikethrough and emphasis. Marks inside a word, as in `snake_case`, are text. */
const INLINE_MARKUP =
  /`+([^`\n]*)`+|\*\*(?=\S)([^*\n]+)\*\*|==(\w[^=\n]*)==|~~(?=\S)([^~\n]+)~~|(?<![\w*/\\.])([*_])(?![\s.])([^*_`\n]+)(?<!\s)\5(?![\w*/])/g;

/** Markdown without its markup, for snippets and titles. Every line stays on its line. */
export function plainText(markdown: string): string {
  return withoutEntities(markdown)
    .replace(
      /^[ \t>]*(?:(?:```|~~~).*|[-=*_|: ]{3,}$|#{1,6} +|\[![\w-]+\][-+]? *|[-*+] +(?:\[.\] +)?)|^[ \t]*>[> ]*/gm,
      '',
    )
    .replace(/!?\[\[(?:[^[\]|\n]*\|)?([^[\]\n]*)\]\]/g, '$1')
    .replace(/!?\[([^[\]\n]*)\]\((?:[^()\n]|\([^()\n]*\))*\)/g, '$1')
    .replace(/(?:^| |#)\^[a-z\d-]{5,}(?=\r?$)/gim, '')
    .replace(INLINE_MARKUP, '$1$2$3$4$6');
}
