import { createRequire } from 'node:module';
import { visit } from 'unist-util-visit';
import { SheafError } from '../../../base/errors.ts';
import { decode } from '../../../store/note/encoding.ts';
import type { Reply } from './client.ts';

const load = createRequire(import.meta.url);

export interface Listing {
  /** Where it was found, if not at the address that the user named. */
  url?: string;
  pages: string[];
  sitemaps: string[];
}

type Entries = { loc?: unknown }[] | undefined;

/** What a sitemap or an llms.txt lists. Nothing for any other page. `asked` is its address before redirects. */
export function listingOf({ url, bytes }: Reply, asked: string): Listing | undefined {
  const start = bytes.toString('latin1', 0, 4096).replaceAll('\0', '');
  const root = /<(?![?!])(?:\w+:)?(\w+)/.exec(start.replace(/<!--.*?-->/gs, ''))?.[1];
  const isMarkup = /^[\s\x80-\xff]*</.test(start);
  if (isMarkup && (root === 'urlset' || root === 'sitemapindex')) return xmlListing(decode(bytes, url).text, url);
  if (isMarkup && /^(?:html|head|body|meta|title)$/i.test(root ?? '')) return undefined;
  const { pathname } = new URL(asked);
  if (pathname.endsWith('/llms.txt')) return { pages: resolved(linksIn(decode(bytes, url).text), url), sitemaps: [] };
  if (isMarkup || !/sitemap[^/]*\.(?:txt|xml)(?:\.gz)?$/i.test(pathname)) return undefined;
  return { pages: resolved(decode(bytes, url).text.match(/^https?:\/\/\S+/gm) ?? [], url), sitemaps: [] };
}

function xmlListing(text: string, url: string): Listing {
  const { XMLParser, XMLValidator }: typeof import('fast-xml-parser') = load('fast-xml-parser');
  // Half a sitemap would parse, and its other half be pruned.
  const verdict = XMLValidator.validate(text.trimStart());
  if (verdict !== true) {
    const cause = `${url}:${verdict.err.line} is not valid XML: ${verdict.err.msg}`;
    throw new SheafError('invalid', cause, 'Rebuild the sitemap.');
  }
  const { urlset, sitemapindex } = new XMLParser({
    removeNSPrefix: true,
    parseTagValue: false,
    htmlEntities: true,
    isArray: (name) => name === 'url' || name === 'sitemap',
  }).parse(text);
  const addresses = (entries: Entries = []): string[] =>
    resolved(
      entries.flatMap(({ loc }) => (typeof loc === 'string' && loc ? [loc] : [])),
      url,
    );
  return { pages: addresses(urlset?.url), sitemaps: addresses(sitemapindex?.sitemap) };
}

function linksIn(markdown: string): string[] {
  const { unified }: typeof import('unified') = load('unified');
  const parse: typeof import('remark-parse') = load('remark-parse');
  const links: string[] = [];
  visit(unified().use(parse.default).parse(markdown), (node) => {
    if ((node.type === 'link' || node.type === 'definition') && !node.url.startsWith('#')) links.push(node.url);
  });
  return links;
}

function resolved(addresses: string[], base: string): string[] {
  return addresses.map((address) => (URL.canParse(address, base) ? withoutFragment(address, base) : address));
}

export function withoutFragment(address: string, base?: string): string {
  return new URL(address, base).href.replace(/#.*/, '');
}
