import { SheafError } from '../../base/errors.ts';
import { counted, oneLine } from '../../base/strings.ts';
import { findNote } from '../../store/find-note.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { timestamp } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { Edits } from '../../store/write/edits.ts';
import { logEvents } from '../../store/write/events.ts';
import type { Written } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';
import { isNoteOf, latestFirst } from '../context/conversations.ts';
import { type FeedbackEvent, questionKeys, VERDICTS, type Verdict } from './feedback.ts';
import { keyOf, readUses } from './log.ts';
import { notesUsedIn, notesWithKeys } from './used.ts';

export interface FeedbackOptions {
  /** The question that the note was found for. A pack knows its own. */
  query?: string;
  /** Why, in at most 500 characters. It is committed, and the vault's owner sees it with the note. */
  remark?: string;
  /** The target is the id of a document that was given to `rerank` under this name, not a note. */
  namespace?: string;
}

export interface FeedbackResult extends Written {
  /** The notes that were credited. */
  paths: string[];
}

/** What a verdict is about. */
interface Subject {
  notes: SeenNote[];
  question?: string;
  pack?: string;
}

const LONGEST_REMARK = 500;
const OUTCOMES: Verdict[] = ['succeeded', 'failed'];

/** Records how a note, or the notes of a pack, served. `wrong` also queues them for review. */
export async function feedback(
  store: Store,
  target: string,
  verdict: Verdict,
  { query, remark, namespace }: FeedbackOptions = {},
): Promise<FeedbackResult> {
  if (!VERDICTS.includes(verdict))
    throw new SheafError('usage', `There is no verdict "${verdict}".`, `Use one of: ${VERDICTS.join(', ')}.`);
  if (remark && remark.length > LONGEST_REMARK)
    throw new SheafError(
      'usage',
      `The remark has ${counted(remark.length, 'character')}, and ${LONGEST_REMARK} is the most.`,
      'Shorten it, and put the rest into a note.',
    );
  if (namespace) return onDocument(store, { target, verdict, query, remark, namespace });
  return write(store, 'feedback', { query, remark }, async (clean) => {
    const view = await store.current();
    const { notes, question, pack } = await subjectOf(store, view, target, verdict);
    const edits = new Edits(store, view);
    const details = { query: clean.query ?? question, remark: clean.remark, pack };
    if (notes.length > 0) edits.add(logEvents(store, [feedbackEvent(store, verdict, notes.map(keyOf), details)]));
    for (const { path, review } of verdict === 'wrong' ? notes : []) {
      if (!review) edits.set(path, { review: 'pending', flagged: `wrong, said ${store.actor}` });
    }
    const subject = `Feedback on ${notes.length === 1 ? notes[0]?.title : counted(notes.length, 'note')}: ${verdict}`;
    const warnings = remark && notes.length === 0 ? ['The remark was not kept, because that pack had no notes.'] : [];
    return { subject, changes: edits.changes(), warnings, result: { paths: notes.map(({ path }) => path) } };
  });
}

/** A pack stands for its notes. The outcome of a conversation is also that of the notes that it used. */
async function subjectOf(store: Store, view: View, target: string, verdict: Verdict): Promise<Subject> {
  const pack = readUses(store).findLast(({ id }) => id === target);
  if (pack) return { notes: notesWithKeys(store, view, pack.notes), question: pack.words.join(' '), pack: pack.id };
  const note = await findNote(store, target, view).catch((error) => {
    // An agent shows an id of its own for a conversation.
    const [named, other] = latestFirst(view).filter((one) => isNoteOf([target], one, view));
    if (!named || other) throw error;
    return named;
  });
  const used = note.type === 'session' && OUTCOMES.includes(verdict) ? notesUsedIn(store, view, note) : [];
  return used.length > 0 ? { notes: [...used, note], question: note.title } : { notes: [note] };
}

/** The question and the remark must be without secrets. */
export function feedbackEvent(
  store: Store,
  verdict: Verdict,
  notes: string[],
  { query = '', remark = '', namespace, pack }: FeedbackOptions & { pack?: string },
): FeedbackEvent {
  const said = { actor: store.actor, remark: oneLine(remark) || undefined, namespace, pack };
  return { kind: 'feedback', at: timestamp(), verdict, notes, terms: questionKeys(query), ...said };
}

function onDocument(
  store: Store,
  input: FeedbackOptions & { target: string; verdict: Verdict },
): Promise<FeedbackResult> {
  return write(store, 'feedback', input, async ({ target, verdict, ...options }) => ({
    subject: `Feedback in ${options.namespace}: ${verdict}`,
    changes: [logEvents(store, [feedbackEvent(store, verdict, [target], options)])],
    result: { paths: [] },
  }));
}
