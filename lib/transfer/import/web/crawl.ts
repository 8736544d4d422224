import { asWarning, SheafError } from '../../../base/errors.ts';
import { NO_TEXT, reasonOf } from '../html/document.ts';
import type { Finding, ReadContext } from '../reader.ts';
import { type Client, isGone, type Reply, statusError } from './client.ts';
import type { Memory } from './memory.ts';
import { itemOf } from './page-item.ts';

const CONCURRENCY = 4;

export interface Crawl {
  client: Client;
  memory: Memory;
  context: ReadContext;
}

/** Fetches a few pages at a time, and reports them in the order given. */
export async function* readPages(urls: string[], crawl: Crawl): AsyncIterable<Finding> {
  const pending: Promise<Finding[]>[] = [];
  for (const url of urls) {
    pending.push(readPage(url, crawl));
    if (pending.length === CONCURRENCY) yield* (await pending.shift()) ?? [];
  }
  for (const findings of pending) yield* await findings;
}

async function readPage(url: string, crawl: Crawl): Promise<Finding[]> {
  try {
    const reply = await crawl.client.get(url, crawl.memory.conditionsFor(url));
    if (isGone(reply)) return [{ skipped: url, reason: `It is gone (${reply.status}).`, isGone: true }];
    return await findingsOf(url, reply, crawl);
  } catch (error) {
    const reason = asWarning(error);
    // A page that robots.txt forbids is no failure, and being skipped keeps its note.
    const isForbidden = error instanceof SheafError && error.code === 'forbidden';
    return isForbidden ? [{ skipped: url, reason }] : failure(url, reason);
  }
}

/** Throws when the server refused. */
export async function findingsOf(url: string, reply: Reply, { memory, context }: Crawl): Promise<Finding[]> {
  if (reply.status === 304 && context.has(url)) return [{ unchanged: url }];
  if (reply.status < 200 || reply.status > 203) throw statusError(reply);
  try {
    const item = await itemOf(url, reply, context.options);
    if (!item.body.trim()) return [{ skipped: url, reason: NO_TEXT }];
    memory.note(url, item.version, reply.headers);
    return [{ item }];
  } catch (error) {
    // A picture or a scan was read in full, and just has no text.
    return error instanceof SheafError ? [{ skipped: url, reason: reasonOf(error) }] : failure(url, reasonOf(error));
  }
}

function failure(url: string, reason: string): Finding[] {
  return [{ skipped: url, reason }, { incomplete: `Some pages of ${new URL(url).origin} could not be read.` }];
}
