import { overlap, topicTerms } from '../../engine/text/analyze.ts';
import { notesNamed } from '../../store/find-note.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { timestamp } from '../../store/note/dates.ts';
import { property, textsOf } from '../../store/note/properties.ts';
import type { Store } from '../../store/store.ts';
import { questionKeys, type UsedEvent } from './feedback.ts';
import { type GivenPack, packsGivenTo, passageIn } from './given-packs.ts';
import { judgementsOf, usedByReadsFile } from './judgements.ts';
import { appendToLog, keyOf, readUses } from './log.ts';

/** A request, and all that the assistant said to it. */
export interface Exchange {
  request: string;
  answers: string[];
}

/** The Jaccard overlap of words from which a passage counts as used. */
const LEAST_OVERLAP = 0.1;
/** Of the shorter text's words. Two texts on one subject often reach that overlap, and less often this share. */
const LEAST_SHARE_OF_SHORTER = 1 / 3;
/** One word in common is chance, unless the passage has hardly more to give. */
const LEAST_SHARED = 2;
const WORDS_OF_A_TERSE_PASSAGE = 3;
/** A note is given once in a conversation, so it may also serve the next few requests. */
const EXCHANGES_PER_PACK = 4;
/** The share of a pack's question that a request must have to be that question. */
const SAME_QUESTION = 0.75;
/** Earlier packs have had all their answers, and were judged then. */
const LATEST_PACKS = 20;

const sharedBy = (a: Set<string>, b: Set<string>): number => [...a].filter((term) => b.has(term)).length;

/**
 * Whether an answer, or one of its paragraphs, has a passage's words. Those of the question do not count: they found the
 * passage, and an answer repeats them whether it read the passage or not.
 */
export function drawsOn(answer: string, passage: string, question: string): boolean {
  const asked = topicTerms(question);
  const newsIn = (text: string): Set<string> => new Set([...topicTerms(text)].filter((term) => !asked.has(term)));
  const offered = newsIn(passage);
  const least = offered.size > WORDS_OF_A_TERSE_PASSAGE ? LEAST_SHARED : 1;
  return [answer, ...answer.split(/\n\s*\n/)].map(newsIn).some((said) => {
    const shared = sharedBy(offered, said);
    const needed = Math.max(least, LEAST_SHARE_OF_SHORTER * Math.min(offered.size, said.size));
    return shared >= needed && overlap(offered, said) >= LEAST_OVERLAP;
  });
}

/** The exchanges that a pack could serve. It is found by its question, since not every transcript has times. */
function exchangesAfter(question: string, exchanges: Exchange[]): Exchange[] {
  const words = topicTerms(question);
  const at = exchanges.findLastIndex(
    ({ request }) => sharedBy(words, topicTerms(request)) >= SAME_QUESTION * words.size,
  );
  return at < 0 || words.size === 0 ? [] : exchanges.slice(at, at + EXCHANGES_PER_PACK);
}

function isUsed(pack: GivenPack, number: number, exchanges: Exchange[]): boolean {
  const passage = passageIn(pack, number);
  const asked = exchanges.map(({ request }) => request);
  return exchanges.some(({ answers }, at) =>
    answers.some((answer) => drawsOn(answer, passage, asked.slice(0, at + 1).join('\n'))),
  );
}

function creditedIn(store: Store, conversation: string | undefined): string[] {
  const isOfIt = (other: string | undefined): boolean => other !== undefined && other === conversation;
  return judgementsOf(store).flatMap((judgement) => (isOfIt(judgement.conversation) ? judgement.notes : []));
}

/**
 * Sets the packs that the hooks gave a conversation against its answers. A note earns one event in a conversation: the
 * log itself says which have, so it makes no difference how often this runs.
 */
export function newUses(
  store: Store,
  view: View,
  conversation: { id: string; agentsId: string; exchanges(): Exchange[] },
): UsedEvent[] {
  const packs = packsGivenTo(store.root, conversation.agentsId).slice(-LATEST_PACKS);
  if (packs.length === 0) return [];
  const credited = new Set([conversation.id, ...creditedIn(store, conversation.id)]);
  const questions = new Map(readUses(store).map(({ id, words }) => [id, words]));
  const exchanges = conversation.exchanges();
  const events: UsedEvent[] = [];
  for (const pack of packs) {
    const question = questions.get(pack.id)?.join(' ') ?? '';
    const served = exchangesAfter(question, exchanges);
    const notes = pack.notes.flatMap(({ number, path }) => {
      const note = view.noteAt(path);
      return note && !credited.has(keyOf(note)) && isUsed(pack, number, served) ? [keyOf(note)] : [];
    });
    if (notes.length === 0) continue;
    for (const key of notes) credited.add(key);
    events.push({ ...usedEvent(notes, question), pack: pack.id, conversation: conversation.id });
  }
  return events;
}

export function usedEvent(notes: string[], question: string): UsedEvent {
  return { kind: 'used', at: timestamp(), notes, terms: questionKeys(question) };
}

/** For the notes that a model's answer cites. A read commits nothing, so this stays in the cache. */
export function creditCitations(
  store: Store,
  view: View,
  { pack, cited }: { pack: string; cited: { path: string }[] },
): void {
  const notes = cited.flatMap(({ path }) => view.noteAt(path) ?? []).map(keyOf);
  if (notes.length === 0) return;
  const question =
    readUses(store)
      .findLast(({ id }) => id === pack)
      ?.words.join(' ') ?? '';
  appendToLog(usedByReadsFile(store), { ...usedEvent(notes, question), pack });
}

/** The notes in sight that have these names or keys, each once. */
export function notesWithKeys(store: Store, view: View, keys: string[]): SeenNote[] {
  const notes = keys.flatMap((key) => notesNamed(store, view, key).slice(0, 1));
  return [...new Map(notes.map((note) => [note.path, note])).values()];
}

/** The notes that a conversation's answers drew on, and those that its trace names. */
export function notesUsedIn(store: Store, view: View, conversation: SeenNote): SeenNote[] {
  const named = textsOf(property(view.properties(conversation), 'used'));
  return notesWithKeys(store, view, [...named, ...creditedIn(store, conversation.id)]);
}
