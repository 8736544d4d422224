import { asWarning, SheafError } from '../../base/errors.ts';
import { listOf } from '../../base/lists.ts';
import { counted, oneLine } from '../../base/strings.ts';
import { findNote, readNote } from '../../store/find-note.ts';
import { keepAsHiddenAs } from '../../store/gate/keep-hidden.ts';
import type { Note } from '../../store/note/note.ts';
import { distinctNames, property, tagsOf, textOf } from '../../store/note/properties.ts';
import { appendText } from '../../store/note/sections.ts';
import { syncCopyAt } from '../../store/note/sync-copy.ts';
import type { Store } from '../../store/store.ts';
import { Edits, withProperties } from '../../store/write/edits.ts';
import type { Written } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';
import { carryOut, isInstruction } from './carry-out.ts';
import { CONFLICT_MARKS, clashedWith, settleFileConflict, withBothSides, withCopyApplied } from './conflicts.ts';
import { isQueued, type QueueFilter, queueOf, reasonOf } from './queue.ts';
import { claimKey, logRejections, recurrenceKeys } from './rejections.ts';
import { releasePredecessors, retire } from './supersession.ts';
import { takeOriginalsName } from './sync-copies.ts';
import { stayAsHiddenAs, takeIn } from './take-in.ts';
import { approvedVersion, latestVersion } from './versions.ts';

export interface Decided extends Written {
  paths: string[];
}

/** One note, several, or all in the queue that match a filter. */
export type Selection = string | string[] | QueueFilter;

/** Returns the keys of the claims that are not to be queued again. */
type Verdict = (edits: Edits, note: Note) => Promise<string[]>;

const REVIEW_MARKS = { review: undefined, changed_by: undefined, flagged: undefined };

function assertMayReview(store: Store): void {
  if (store.access.agent)
    throw new SheafError('forbidden', 'Only a person reviews notes.', 'Ask the user to run sheaf review.');
}

async function findQueued(store: Store, name: string): Promise<string> {
  const { path, number } = await findNote(store.reviewing(), name);
  if (syncCopyAt(path) || property((await store.current()).index.properties(number), 'review')) return path;
  throw new SheafError('not_found', `${path} is not waiting for review.`, 'sheaf review list shows what is.');
}

async function decide(store: Store, operation: string, selection: Selection, verdict: Verdict): Promise<Decided> {
  assertMayReview(store);
  return write(store, operation, undefined, async () => {
    const named = typeof selection === 'string' || Array.isArray(selection);
    const found = named
      ? await Promise.all(listOf(selection).map((name) => findQueued(store, name)))
      : queueOf(await store.current(), selection).map(({ path }) => path);
    const paths = [...new Set(found)];
    const edits = new Edits(store, await store.current());
    const titles = paths.map((path) => edits.note(path).summary.title);
    const rejected: string[] = [];
    for (const path of paths) if (!edits.isRemoved(path)) rejected.push(...(await verdict(edits, edits.note(path))));
    if (rejected.length > 0) edits.add(logRejections(store, rejected));
    const verb = `${operation.charAt(0).toUpperCase()}${operation.slice(1)}`;
    return {
      subject: `${verb} ${paths.length === 1 ? titles[0] : counted(paths.length, 'note')}`,
      changes: edits.changes(),
      discards: true,
      result: { paths },
    };
  });
}

/** Accepts notes. A conflict copy takes the place of what it clashed with, and a proposal takes effect. */
export function approve(store: Store, selection: Selection): Promise<Decided> {
  return decide(store, 'approve', selection, async (edits, note) => {
    const clashed = clashedWith(edits, note);
    if (clashed) edits.setText(clashed, await withCopyApplied(edits, note, edits.note(clashed)));
    if (syncCopyAt(note.path)) {
      // What its properties ask for is its original's business.
      if (!clashed) takeOriginalsName(edits, note, withoutReviewMarks(note));
      edits.remove(note.path);
      return [];
    }
    if (note.properties.conflict_file) await settleFileConflict(edits, note, true);
    if (isInstruction(note)) await carryOut(edits, note);
    if (clashed || note.properties.conflict_file || isInstruction(note)) edits.remove(note.path);
    else edits.set(note.path, { ...REVIEW_MARKS, ...CONFLICT_MARKS });
    // Its sources may have been hidden while it waited.
    const sources = note.summary.review === 'held' && !edits.isRemoved(note.path) ? sourcesOf(edits, note) : [];
    if (sources.length > 0) await stayAsHiddenAs(edits, note.path, sources);
    // A note that was changed or flagged had its effect when it was first approved.
    const isFirstApproval = !note.properties.changed_by && !note.properties.flagged;
    if (isFirstApproval && !edits.isRemoved(note.path)) {
      for (const old of edits.linked(note, 'supersedes'))
        if (edits.note(old).summary.status !== 'superseded') retire(edits, old, 'superseded', note.path);
    }
    return [];
  });
}

function withoutReviewMarks({ text, path, problem }: Note): string {
  return problem ? text : withProperties(text, REVIEW_MARKS, path);
}

/** The notes that tidy or a model drew a held note from. */
function sourcesOf(edits: Edits, note: Note): Note[] {
  const keys = note.summary.author === 'tidy' ? ['learned_in', 'supersedes'] : ['source'];
  return keys.flatMap((key) => edits.linked(note, key)).map((path) => edits.note(path));
}

/** Refuses notes. A change is undone, a flagged note is retracted, and any other is removed and not queued again. */
export function reject(store: Store, selection: Selection): Promise<Decided> {
  return decide(store, 'reject', selection, async (edits, note) => {
    const { path, summary, properties, body } = note;
    const reason = reasonOf(properties, summary);
    if (reason === 'flagged') {
      edits.set(path, REVIEW_MARKS);
      retire(edits, path, 'retracted');
    } else if (reason === 'changed') {
      const approved = await approvedVersion(store, path);
      if (!approved)
        throw new SheafError(
          'not_found',
          `git has no approved version of ${path} to go back to.`,
          'Edit the note, then approve it.',
        );
      const [successor] = summary.status === 'superseded' ? edits.linked(note, 'superseded_by') : [];
      edits.revert(path, approved);
      // The user may have hidden a part of the note, or all of it, since the agent changed it.
      edits.setText(path, keepAsHiddenAs(note, approved.text));
      // Its replacement is another note's doing, and is reviewed there.
      if (successor) retire(edits, path, 'superseded', successor);
    } else {
      if (reason !== 'conflict') releasePredecessors(edits, path);
      else if (!syncCopyAt(path)) await settleFileConflict(edits, note, false);
      edits.remove(path);
    }
    if (reason === 'conflict' || reason === 'changed') return [];
    return [claimKey(summary.title, body), ...recurrenceKeys(properties)];
  });
}

/** Some queued notes only explain a choice, and their text belongs in no other note. */
export function whyUnmergeable(note: Note): string | undefined {
  if (isInstruction(note)) return 'a proposal';
  return note.properties.conflict_file ? 'a choice between two versions of a file' : undefined;
}

/** Adds a queued note's text and tags to another note, and removes it. A conflict copy goes into the note it clashed with. */
export function merge(store: Store, name: string, into?: string): Promise<Decided> {
  return decide(store, 'merge', name, async (edits, note) => {
    const clashed = clashedWith(edits, note);
    const path = into === undefined ? clashed : (await findNote(store, into)).path;
    const kind = clashed && path === clashed ? undefined : whyUnmergeable(note);
    if (kind)
      throw new SheafError(
        'usage',
        `${note.path} is ${kind}, which is approved or rejected, never merged.`,
        'Carry it out with sheaf review approve, or drop it with sheaf review reject.',
      );
    if (!path || path === note.path)
      throw new SheafError(
        'usage',
        `${note.path} needs another note to go into.`,
        'Name one, as in: sheaf review merge NOTE INTO',
      );
    if (!note.summary.isConflictCopy) releasePredecessors(edits, note.path);
    if (note.summary.review === 'held') await stayAsHiddenAs(edits, note.path, sourcesOf(edits, note));
    const [target, source] = [edits.note(path), edits.note(note.path)];
    await takeIn(edits, path, source, () => {
      if (path === clashed) edits.setText(path, withBothSides(source, target));
      else if (!oneLine(target.body).includes(oneLine(source.body)))
        edits.setText(path, appendText(target, source.body));
      const [own = [], added = []] = [target, note].map(({ properties }) => tagsOf(property(properties, 'tags')));
      const tags = distinctNames([...own, ...added]);
      if (tags.length > own.length) edits.set(path, { tags });
    });
    edits.remove(note.path);
    return recurrenceKeys(note.properties);
  });
}

function verdictIn({ properties }: Note): string | undefined {
  return textOf(property(properties, 'review'))?.toLowerCase();
}

/** Carries out `review: approved` and `review: rejected` that were typed into these notes. Returns what failed. */
export async function settleVerdicts(store: Store, paths: string[]): Promise<string[]> {
  const person = store.as({ agent: false });
  const warnings: string[] = [];
  for (const path of paths) {
    try {
      const note = readNote(store, path);
      const verdict = verdictIn(note);
      const isSyncCopy = syncCopyAt(path) !== undefined;
      // A verdict that a copy has had from the start came with its original's text.
      if (isSyncCopy && !(await latestVersion(store, path, (version) => verdictIn(version) !== verdict))) continue;
      const hasEffect = ['conflict_of', 'conflict_file', 'supersedes', 'retire', 'changed_by', 'flagged'].some(
        (key) => note.properties[key],
      );
      // Other vaults use this key too, so only a note that went through the queue is acted on.
      const wasQueued = (): Promise<unknown> => latestVersion(store, path, ({ summary }) => isQueued(summary));
      if (verdict === 'approved' && (hasEffect || isSyncCopy)) await approve(person, path);
      if (verdict === 'rejected' && (await wasQueued())) await reject(person, path);
    } catch (error) {
      warnings.push(asWarning(error, path));
    }
  }
  return warnings;
}
