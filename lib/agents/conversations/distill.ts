import { join } from 'node:path';
import { toSheafError } from '../../base/errors.ts';
import type { ExtractResult } from '../../capture/extract/extract.ts';
import { notesFrom } from '../../capture/extract/extract.ts';
import { estimateTokens } from '../../engine/text/budget.ts';
import { requireModel } from '../../models/language/choice.ts';
import { isNoteOf, lastActive, latestFirst } from '../../recall/context/conversations.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { hashOf } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';
import { readState, writeState } from '../../store/system/files.ts';
import { linkTo } from '../../store/write/edits.ts';
import { withLock } from '../../store/write/lock.ts';
import { Archive } from './archive.ts';
import { sessionNamed, show } from './lookup.ts';

/** How far a conversation has been distilled without being asked. */
interface Distilled {
  /** When it was last active. */
  until: number;
  /** The length of its full text. */
  length: number;
}

/** Text of this share of the token cap is sure to go in one call, beside the instructions, known notes and answer. */
const SHARE_OF_CAP = 0.35;

/** Nothing if it is not on this machine, or would have what the user has hidden in the note. */
async function fullTextOf(store: Store, view: View, note: SeenNote): Promise<string | undefined> {
  if (view.hidesPartOf(note)) return undefined;
  try {
    return (await show(store, note.path, { full: true })).text;
  } catch (error) {
    if (toSheafError(error).code !== 'not_found') throw error;
    return undefined;
  }
}

function notesOf(store: Store, text: string, note: SeenNote): Promise<ExtractResult> {
  return notesFrom(store, text, note, { project: note.project, properties: { source: linkTo(note.path) } });
}

/** Turns a conversation into held notes: all that was said if this machine has it, else its note. */
export async function distill(store: Store, name: string): Promise<ExtractResult> {
  const view = await store.current();
  const note = await sessionNamed(store, view, name);
  const cause = view.hidesPartOf(note)
    ? `${note.path} has hidden parts`
    : `The full text of ${note.path} is not on this machine`;
  const full = await fullTextOf(store, view, note);
  const result = await notesOf(store, full ?? (await show(store, note.path)).text, note);
  if (full === undefined) result.warnings.push(`${cause}, so only its note was read.`);
  return result;
}

/** The last lines that fit. */
function endOf(text: string, budget: number): string {
  const lines = text.split('\n');
  let left = budget;
  const overflow = lines.findLastIndex((line) => {
    left -= estimateTokens(line) + 1;
    return left < 0;
  });
  return lines.slice(overflow + 1).join('\n');
}

/**
 * Distils the conversation with these ids in one call: what was said since it last ended or, if that is too long, its note.
 * An agent may end a conversation twice at once, so the work is claimed before it is done. True if notes were written.
 */
export async function distillAtEnd(store: Store, ids: string[]): Promise<boolean> {
  const view = await store.current();
  const found = latestFirst(view).find((note) => isNoteOf(ids, note, view));
  if (!found) return false;
  const note = await sessionNamed(store, view, found.path);
  const budget = SHARE_OF_CAP * (await requireModel('extract')).maxTokens;
  const [body, full] = [view.body(note), await fullTextOf(store, view, note)];
  const folder = join(new Archive(store.root).folder, 'distilled');
  const file = join(folder, `${hashOf(note.id ?? note.path)}.json`);
  const before = await withLock(`${folder}.lock`, async () => {
    const earlier = readState<Distilled>(file) ?? { until: -1, length: 0 };
    const now = { until: lastActive(note), length: full?.length ?? earlier.length };
    if (now.until <= earlier.until && now.length <= earlier.length) return undefined;
    writeState(file, now);
    return earlier;
  });
  if (!before) return false;
  const news = full?.slice(before.length).trim();
  const text = news && estimateTokens(news) <= budget ? news : endOf(body, budget);
  try {
    return (await notesOf(store, text, note)).notes.length > 0;
  } catch (error) {
    writeState(file, before);
    // That a private conversation stays away from a remote model is no failure.
    if (note.private && toSheafError(error).code === 'forbidden') return false;
    throw error;
  }
}
