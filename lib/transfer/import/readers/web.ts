import { SheafError } from '../../../base/errors.ts';
import { stripSecrets } from '../../../store/secrets/strip.ts';
import type { Finding, ImportOptions, ReadContext, SourceReader } from '../reader.ts';
import { isWebAddress } from '../sources.ts';
import { Client } from '../web/client.ts';
import { type Crawl, findingsOf, readPages } from '../web/crawl.ts';
import { expand, siteListing } from '../web/discover.ts';
import { limitsOf } from '../web/limits.ts';
import { type Listing, listingOf, withoutFragment } from '../web/listing.ts';
import { Memory } from '../web/memory.ts';
import { urlFilter } from '../web/paths.ts';
import { robotsOf } from '../web/robots.ts';

/** The names under which a site lists all of a folder. Any other sitemap may be one of several. */
const WHOLE_LISTING = /\/(?:llms\.txt|sitemap(?:[_-]index)?\.(?:xml|txt)(?:\.gz)?)?$/i;

/** What each run covers, by its options. Only the response tells a listing from a page. */
const coverage = new WeakMap<ImportOptions, (source: string) => boolean>();

export const reader: SourceReader = {
  read,
  covers: (_location, source, options) => coverage.get(options)?.(source) ?? false,
};

async function* read(location: string, context: ReadContext): AsyncIterable<Finding> {
  const start = startingUrl(location);
  const { origin } = new URL(start);
  const limits = limitsOf(context.options);
  const robots = await robotsOf(origin, limits);
  const client = new Client(origin, limits, robots.allows);
  const memory = new Memory(start, context);
  const crawl: Crawl = { client, memory, context };
  coverage.set(context.options, (source) => source === start);

  const problems: string[] = [];
  let listing = start === `${origin}/` ? await siteListing(client, robots, problems) : undefined;
  yield* problems.map(incomplete);
  if (!listing) {
    const reply = await client.get(start, memory.conditionsFor(start));
    listing = reply.status === 200 ? listingOf(reply, start) : undefined;
    if (!listing) yield* await findingsOf(start, reply, crawl);
  }
  if (listing) yield* readListed(start, listing, crawl);
  memory.save();
}

async function* readListed(start: string, listing: Listing, crawl: Crawl): AsyncIterable<Finding> {
  const { client, memory, context } = crawl;
  const { pages, problems } = await expand(listing, start, client);
  const isWanted = urlFilter(context.options);
  const folder = WHOLE_LISTING.test(start) ? new URL('.', start).href : undefined;
  const isListedHere = (url: string): boolean => memory.has(url) || (folder !== undefined && url.startsWith(folder));
  coverage.set(context.options, (source) => client.reaches(source) && isWanted(source) && isListedHere(source));

  const own: string[] = [];
  for (const url of pages) {
    if (client.reaches(url)) own.push(url);
    else yield { skipped: url, reason: `It is not a plain address on ${client.origin}. Import it by name.` };
  }
  if (own.length === 0) problems.push(`${start} lists no pages on ${client.origin}. Check the addresses in it.`);
  const wanted = own.filter(isWanted);
  const cap = client.limits.pages;
  if (wanted.length > cap)
    problems.push(`${start} lists ${wanted.length} pages, over the cap of ${cap}. Raise it with --max-pages.`);
  yield* problems.map(incomplete);
  yield* readPages(wanted.slice(0, cap), crawl);
}

function incomplete(problem: string): Finding {
  return { incomplete: stripSecrets(problem) };
}

function startingUrl(location: string): string {
  if (!isWebAddress(location) || !URL.canParse(location))
    throw new SheafError('usage', `${stripSecrets(location)} is not a web address.`, 'Write it as https://host/path.');
  const { username, password, host } = new URL(location);
  if (username || password)
    throw new SheafError('usage', `The address on ${host} holds credentials.`, 'Sheaf sends none: leave them out.');
  return withoutFragment(location);
}
