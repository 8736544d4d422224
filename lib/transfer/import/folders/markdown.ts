import { scanMarkdown } from '../../../store/note/markdown/scan.ts';
import { outsideFences } from '../fences.ts';

const MDX = /\.mdx$/i;
const MDX_IMPORT = /^import\s(?:.*\sfrom\s)?\s*(["'])[^"']+\1;?\s*$/;

export function markdownPathOf(path: string): string {
  return path.replace(MDX, '.md');
}

/** MDX files become `.md`, so the links to them do too. */
export function withMdxLinksFollowed(text: string): string {
  if (!/\.mdx/i.test(text)) return text;
  const targets = scanMarkdown(text).links.map(({ targetRange }) => targetRange);
  // Several reference links can share one target. Going backwards keeps the earlier offsets true.
  const ends = [...new Set(targets.map(({ end }) => end))].sort((a, b) => b - a);
  return ends.reduce((result, end) => markdownPathOf(result.slice(0, end)) + result.slice(end), text);
}

/** Components stay, since they often hold the text. */
export function withoutMdxImports(text: string): string {
  return outsideFences(text, (line) => (MDX_IMPORT.test(line) ? '' : line));
}
