import GithubSlugger, { slug } from 'github-slugger';
import { type Heading, scanMarkdown } from '../../store/note/markdown/scan.ts';
import { headingText } from '../../store/note/passages.ts';

export interface Anchor extends Heading {
  id: string;
  text: string;
}

/** Ids come from the scanner's headings and not from remark's, so that they equal the anchors of search hits. */
export function anchorsOf(markdown: string, headings: Heading[]): Anchor[] {
  const slugger = new GithubSlugger();
  return headings.map((heading) => {
    const text = headingText(markdown, heading);
    return { ...heading, text, id: slugger.slug(text) };
  });
}

/** Obsidian drops punctuation when it writes a link to a heading. */
function looseKey(text: string): string {
  return slug(text).replaceAll('-', '');
}

/** The id that a link's `Heading`, `Heading#Subheading`, slug or `^block` means in a note. */
export function idOf(anchor: string, markdown: string): string | undefined {
  if (anchor.startsWith('^')) return anchor.toLowerCase();
  let candidates = anchorsOf(markdown, scanMarkdown(markdown).headings);
  let found: Anchor | undefined;
  for (const name of anchor.split('#').filter(Boolean)) {
    found =
      candidates.find(({ text, id }) => text === name || id === name) ??
      candidates.find(({ text }) => looseKey(text) === looseKey(name));
    if (!found) return undefined;
    candidates = candidates.slice(candidates.indexOf(found) + 1);
  }
  return found?.id;
}
