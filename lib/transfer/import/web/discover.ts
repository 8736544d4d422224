import { asWarning } from '../../../base/errors.ts';
import { type Client, isGone, statusError } from './client.ts';
import { type Listing, listingOf } from './listing.ts';
import type { Robots } from './robots.ts';

export interface Discovery {
  pages: Set<string>;
  /** Why the list may not be whole. */
  problems: string[];
}

/** The pages of a listing and of all the sitemaps below it, each read once. */
export async function expand(first: Listing, url: string, client: Client): Promise<Discovery> {
  const found: Discovery = { pages: new Set(first.pages), problems: [] };
  // A set's loop also visits what is added on the way, and nothing twice.
  const sitemaps = new Set(first.sitemaps);
  let count = 0;
  for (const sitemap of sitemaps) {
    if (sitemap === (first.url ?? url)) continue;
    if (++count > client.limits.pages) {
      found.problems.push(`${url} passed the cap of ${client.limits.pages} sitemaps. Raise it with --max-pages.`);
      break;
    }
    try {
      const reply = await client.get(sitemap);
      if (reply.status !== 200) throw statusError(reply);
      const { pages = [], sitemaps: more = [] } = listingOf(reply, sitemap) ?? {};
      if (pages.length + more.length === 0) found.problems.push(`${sitemap} lists no pages. Rebuild the sitemap.`);
      for (const page of pages) found.pages.add(page);
      for (const other of more) sitemaps.add(other);
    } catch (error) {
      found.problems.push(asWarning(error));
    }
  }
  return found;
}

/** The list of a site's pages, from the first of the usual places that has one. Failures go into `problems`. */
export async function siteListing(client: Client, robots: Robots, problems: string[]): Promise<Listing | undefined> {
  const sitemaps = robots.sitemaps.filter((url) => client.reaches(url));
  if (sitemaps.length > 0) return { pages: [], sitemaps };
  for (const url of [`${client.origin}/sitemap.xml`, `${client.origin}/llms.txt`].filter(robots.allows)) {
    try {
      const reply = await client.get(url);
      if (isGone(reply)) continue;
      if (reply.status !== 200) throw statusError(reply);
      const listing = listingOf(reply, url);
      if (listing) return { ...listing, url };
    } catch (error) {
      problems.push(asWarning(error));
    }
  }
  return undefined;
}
