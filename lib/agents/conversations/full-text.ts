import { readFileSync } from 'node:fs';
import type { Exchange } from '../../recall/usage/used.ts';
import type { Archive } from './archive.ts';

/** One thing that was said or run. */
export interface Entry {
  kind: 'User' | 'Assistant' | 'Ran' | 'Failed';
  text: string;
}

/** How the recorder opens a turn, and a command. */
const OPENING = /(?<=^|\n\n)(?:## (User|Assistant)(?:, \S+Z)?\n\n|(Ran|Failed): )/g;
/** The last part may have just begun, so the one before it is read too. */
const LATEST_PARTS = 2;

/** Reads back a conversation's full text. */
export function entriesOf(fullText: string): Entry[] {
  const openings = [...fullText.matchAll(OPENING)];
  return openings.map(({ 0: opening, 1: role, 2: outcome, index }, at) => ({
    kind: (role ?? outcome) as Entry['kind'],
    text: fullText.slice(index + opening.length, openings[at + 1]?.index).trim(),
  }));
}

/** The requests near a conversation's end, with their answers in full. */
export function latestExchanges(archive: Archive, key: string): Exchange[] {
  const parts = archive.partFiles(key).slice(-LATEST_PARTS);
  const exchanges: Exchange[] = [];
  for (const { kind, text } of entriesOf(parts.map((file) => readFileSync(file, 'utf8')).join(''))) {
    if (kind === 'User') exchanges.push({ request: text, answers: [] });
    if (kind === 'Assistant') exchanges.at(-1)?.answers.push(text);
  }
  return exchanges;
}
