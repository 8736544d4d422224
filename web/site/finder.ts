import { openIndex, type WebHit, type WebIndex } from '../search/index.ts';
import type { WebSearchResult } from '../search/types.ts';

/** Gives hits whose `url` is a page of this site. */
export type Finder = (typed: string) => Promise<WebSearchResult>;

const LIMIT = 8;

async function open(root: URL, isSingleFile: boolean): Promise<WebIndex> {
  if (!isSingleFile) return openIndex(root);
  const response = await fetch(new URL('index.json', root), { cache: 'no-cache' });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return openIndex(await response.json());
}

/** The last word may be unfinished, so it counts both as a word and as a prefix. */
function whileTyping(typed: string): string {
  const last = /(?:^|\s)([\p{L}\p{N}]{2,})$/u.exec(typed)?.[1];
  return last ? `${typed} ${last}*` : typed;
}

export function finderFor(settings: DOMStringMap): Finder {
  const root = new URL(settings.root ?? './', location.href);
  const moved = new Map<string, string>(JSON.parse(settings.moved ?? '[]'));
  let index: Promise<WebIndex> | undefined;

  // A hit's own URL may be the note's source on another site.
  const localUrl = ({ path, url }: WebHit): string => {
    const page = moved.get(path) ?? path.replace(/\.(?:mdx?|markdown)$/i, '.html');
    return new URL(page.split('/').map(encodeURIComponent).join('/') + (/#.*/.exec(url)?.[0] ?? ''), root).href;
  };

  return async (typed) => {
    try {
      index ??= open(root, settings.singleFile === 'true');
      const { hits, nearest } = await (await index).search(whileTyping(typed), { limit: LIMIT });
      return {
        hits: hits.map((hit) => ({ ...hit, url: localUrl(hit) })),
        // The start of a word is no mistake while it is being typed.
        nearest: nearest?.filter((word) => !word.searched.startsWith(word.typed.toLowerCase())),
      };
    } catch (error) {
      // The site may have been deployed again, with other shards.
      index = undefined;
      throw error;
    }
  };
}
