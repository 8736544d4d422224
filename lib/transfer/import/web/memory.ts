import { join } from 'node:path';
import { hashOf } from '../../../store/note/note.ts';
import { readState, writeState } from '../../../store/system/files.ts';
import type { ReadContext } from '../reader.ts';

export interface Visit {
  version: string;
  etag?: string;
  modified?: string;
}

/** What earlier runs on one address saw. Pages are filed by hash, since a URL may hold a token. */
export class Memory {
  private readonly context: ReadContext;
  private readonly file: string;
  private readonly visits: Record<string, Visit>;

  constructor(start: string, context: ReadContext) {
    this.context = context;
    this.file = join(context.cacheFolder, `web-${hashOf(start)}.json`);
    this.visits = readState(this.file) ?? {};
  }

  has(url: string): boolean {
    return hashOf(url) in this.visits;
  }

  /** None unless the vault has that version: after an interrupted run, a 304 would lose the page. */
  conditionsFor(url: string): Record<string, string> {
    const visit = this.visits[hashOf(url)];
    if (!visit || !this.context.isKnown(url, visit.version)) return {};
    return {
      ...(visit.etag && { 'if-none-match': visit.etag }),
      ...(visit.modified && { 'if-modified-since': visit.modified }),
    };
  }

  note(url: string, version: string, headers: Headers): void {
    const [etag, modified] = [headers.get('etag') ?? undefined, headers.get('last-modified') ?? undefined];
    this.visits[hashOf(url)] = { version, etag, modified };
  }

  save(): void {
    if (!this.context.options.dryRun) writeState(this.file, this.visits);
  }
}
