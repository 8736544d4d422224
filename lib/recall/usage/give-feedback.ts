import { SheafError } from '../../base/errors.ts';
import { counted } from '../../base/strings.ts';
import { findNote, notesNamed } from '../../store/find-note.ts';
import { timestamp } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { Edits } from '../../store/write/edits.ts';
import { logEvents } from '../../store/write/events.ts';
import type { Written } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';
import { type FeedbackEvent, questionKeys, VERDICTS, type Verdict } from './feedback.ts';
import { keyOf, readUses } from './log.ts';

export interface FeedbackOptions {
  /** The question that the note was found for. A pack knows its own. */
  query?: string;
  /** The target is the id of a document that was given to `rerank` under this name, not a note. */
  namespace?: string;
}

export interface FeedbackResult extends Written {
  /** The notes that were credited. */
  paths: string[];
}

/** Records how a note, or the notes of a pack, served. `wrong` also queues them for review. */
export async function feedback(
  store: Store,
  target: string,
  verdict: Verdict,
  { query, namespace }: FeedbackOptions = {},
): Promise<FeedbackResult> {
  if (!VERDICTS.includes(verdict))
    throw new SheafError('usage', `There is no verdict "${verdict}".`, `Use one of: ${VERDICTS.join(', ')}.`);
  if (namespace) return onDocument(store, { target, verdict, query, namespace });
  return write(store, 'feedback', query, async (cleanQuery) => {
    const pack = readUses(store).findLast(({ id }) => id === target);
    const named = pack ? undefined : await findNote(store, target);
    const view = await store.current();
    const notes = named ? [named] : (pack?.notes ?? []).flatMap((key) => notesNamed(store, view, key).slice(0, 1));
    const edits = new Edits(store, view);
    const terms = questionKeys(cleanQuery ?? pack?.words.join(' ') ?? '');
    const event: FeedbackEvent = {
      kind: 'feedback',
      at: timestamp(),
      verdict,
      notes: notes.map(keyOf),
      terms,
      actor: store.actor,
    };
    if (notes.length > 0) edits.add(logEvents(store, [event]));
    for (const { path, review } of verdict === 'wrong' ? notes : []) {
      if (!review) edits.set(path, { review: 'pending', flagged: `wrong, said ${store.actor}` });
    }
    const subject = `Feedback on ${notes.length === 1 ? notes[0]?.title : counted(notes.length, 'note')}: ${verdict}`;
    return { subject, changes: edits.changes(), result: { paths: notes.map(({ path }) => path) } };
  });
}

function onDocument(
  store: Store,
  input: { target: string; verdict: Verdict; query?: string; namespace: string },
): Promise<FeedbackResult> {
  return write(store, 'feedback', input, async ({ target, verdict, query = '', namespace }) => {
    const event: FeedbackEvent = {
      kind: 'feedback',
      at: timestamp(),
      verdict,
      notes: [target],
      terms: questionKeys(query),
      actor: store.actor,
      namespace,
    };
    return {
      subject: `Feedback in ${namespace}: ${verdict}`,
      changes: [logEvents(store, [event])],
      result: { paths: [] },
    };
  });
}
