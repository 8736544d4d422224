import { brief } from '../../capture/conversation/digest.ts';
import { failuresIn } from '../../capture/conversation/failures.ts';
import { linesOf, sectionsOf } from '../../capture/conversation/sections.ts';
import { notesUsedIn } from '../../recall/usage/used.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { textOf } from '../../store/note/properties.ts';
import type { Store } from '../../store/store.ts';
import { editsInNote } from './files.ts';
import { type Entry, entriesOf } from './full-text.ts';
import { editsOf, fullTextOf, keyOf, type Session, sessionOf } from './lookup.ts';

/** What two conversations both have, and what only one of them has. */
export interface Overlap {
  both: string[];
  first: string[];
  second: string[];
}

interface Side extends Session {
  /** As its trace stated it. */
  outcome?: string;
  /** What its note says under Outcome. */
  answer: string;
  /** Its full text was not to be had, so only the commands and requests that its note names are compared. */
  isFromNote: boolean;
}

type Aspect = 'requests' | 'files' | 'commands' | 'failed' | 'notes';

export type Comparison = { first: Side; second: Side } & Record<Aspect, Overlap>;

/** As a note cuts them, so that a conversation that is known only by its note compares with one that is here. */
const LONGEST = { request: 120, command: 160 };

const unescaped = (text: string): string => text.replace(/\\(?=[^\w\s])/g, '');

function entriesInNote(body: string): Entry[] {
  const sections = sectionsOf(body);
  const headings = sections.flatMap(({ heading, level }) => (level === 3 ? [heading.slice('### '.length)] : []));
  // Older notes have their requests as a list.
  const listed = linesOf(sections.find(({ heading }) => heading === '## Asked')).filter((line) =>
    line.startsWith('- '),
  );
  const requests = headings.length > 0 ? headings : listed.map((line) => line.slice('- '.length));
  return [
    ...requests.map((text): Entry => ({ kind: 'User', text: unescaped(text) })),
    ...failuresIn(body).flatMap(({ command, fix }): Entry[] => [
      { kind: 'Failed', text: command },
      ...(fix?.ran ?? []).map((text): Entry => ({ kind: 'Ran', text })),
    ]),
  ];
}

async function accountOf(store: Store, view: View, note: SeenNote): Promise<{ side: Side } & Record<Aspect, string[]>> {
  const body = view.body(note);
  const fullText = fullTextOf(store, view, note);
  const entries = fullText === undefined ? entriesInNote(body) : entriesOf(fullText);
  const textsOf = (length: number, ...kinds: Entry['kind'][]): string[] =>
    entries.flatMap(({ kind, text }) => (kinds.includes(kind) ? [brief(text, length)] : []));
  const key = keyOf(store, view, note);
  const files: string[] = [];
  for await (const { path } of key ? editsOf(store, key) : editsInNote(view, note)) files.push(path);
  const answer = unescaped(linesOf(sectionsOf(body).find(({ heading }) => heading === '## Outcome')).join(' ')).trim();
  const outcome = textOf(view.properties(note).outcome);
  return {
    side: { ...sessionOf(note), outcome, answer, isFromNote: fullText === undefined },
    requests: textsOf(LONGEST.request, 'User'),
    files,
    commands: textsOf(LONGEST.command, 'Ran', 'Failed'),
    failed: textsOf(LONGEST.command, 'Failed'),
    notes: notesUsedIn(store, view, note).map(({ path }) => path),
  };
}

function overlapOf(ofFirst: string[], ofSecond: string[]): Overlap {
  const [first, second] = [new Set(ofFirst), new Set(ofSecond)];
  return {
    both: [...first].filter((item) => second.has(item)),
    first: [...first].filter((item) => !second.has(item)),
    second: [...second].filter((item) => !first.has(item)),
  };
}

export async function compare(store: Store, view: View, one: SeenNote, other: SeenNote): Promise<Comparison> {
  const [first, second] = [await accountOf(store, view, one), await accountOf(store, view, other)];
  const of = (aspect: Aspect): Overlap => overlapOf(first[aspect], second[aspect]);
  return {
    first: first.side,
    second: second.side,
    requests: of('requests'),
    files: of('files'),
    commands: of('commands'),
    failed: of('failed'),
    notes: of('notes'),
  };
}
