import { statSync } from 'node:fs';
import { toSheafError } from '../../base/errors.ts';
import type { Archive } from './archive.ts';
import { isDatabase, readerFor } from './discover.ts';
import { changedConversations } from './read.ts';
import type { Fields } from './readers/reader.ts';
import { recordsOf } from './records.ts';
import { Tally } from './tally.ts';
import type { Trouble } from './troubles.ts';

const MOST_BYTES = 2 ** 20;
const MOST_CONVERSATIONS = 5;

export interface Survey extends Trouble {
  /** It was read to its end, and has no request. */
  isEmpty?: boolean;
  /** Of a database: how many conversations it has, and how many of them await import. */
  counts?: { all: number; changed: number };
}

async function surveyLines(file: string): Promise<Survey> {
  const reader = await readerFor(file);
  if (!reader) return { file };
  const cursor = { offset: 0, skipped: 0 };
  let isWhole = true;
  async function* start(): AsyncIterable<Fields> {
    for await (const record of recordsOf(file, cursor)) {
      yield record;
      isWhole = cursor.offset < MOST_BYTES;
      if (!isWhole) return;
    }
  }
  const tally = new Tally(reader, statSync(file).mtimeMs);
  for await (const record of reader.replay?.(start()) ?? start()) tally.read(record);
  const isEmpty = isWhole && !tally.hasRequest && !tally.isSubagent;
  return { file, unknown: [...tally.unknown], isEmpty, yieldsNothing: isEmpty && tally.yieldsNothing };
}

async function surveyDatabase(file: string, archive: Archive): Promise<Survey> {
  const { withConversations } = await import('./database.ts');
  return withConversations(file, (conversations, reader) => {
    const tallies = conversations.slice(0, MOST_CONVERSATIONS).map(({ records }) => {
      const tally = new Tally(reader, statSync(file).mtimeMs);
      for (const record of records()) tally.read(record);
      return tally;
    });
    return {
      file,
      unknown: [...new Set(tallies.flatMap(({ unknown }) => [...unknown]))],
      yieldsNothing: tallies.some(({ yieldsNothing }) => yieldsNothing),
      counts: { all: conversations.length, changed: changedConversations(file, conversations, archive).length },
    };
  });
}

/** Tries a reader on the start of a transcript, and keeps nothing. */
export async function survey(file: string, archive: Archive): Promise<Survey> {
  try {
    return await (isDatabase(file) ? surveyDatabase(file, archive) : surveyLines(file));
  } catch (error) {
    const { message, hint } = toSheafError(error);
    return { file, failure: { message, hint } };
  }
}
