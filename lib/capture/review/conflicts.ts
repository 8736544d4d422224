import { diffLines } from 'diff';
import { keepAsHiddenAs, keepTextHidden } from '../../store/gate/keep-hidden.ts';
import { originMarks } from '../../store/merge/conflict-copy.ts';
import { mergeContents } from '../../store/merge/file.ts';
import { mergeLines } from '../../store/merge/lines.ts';
import { mergeNoteTexts } from '../../store/merge/note.ts';
import { hashOf, type Note, parseNote } from '../../store/note/note.ts';
import { textOf } from '../../store/note/properties.ts';
import { replaceText } from '../../store/note/sections.ts';
import { syncCopyAt } from '../../store/note/sync-copy.ts';
import { readIfPresent } from '../../store/system/files.ts';
import { type Edits, withProperties } from '../../store/write/edits.ts';
import { originalOf, withSyncCopyApplied } from './sync-copies.ts';
import { latestVersion, versionWithHash } from './versions.ts';

export const CONFLICT_MARKS = { review: undefined, conflict_of: undefined, conflict_base: undefined, ...originMarks() };

/** The note that a conflict copy clashed with, if that is still there. */
export function clashedWith(edits: Edits, note: Note): string | undefined {
  const named = syncCopyAt(note.path)?.original;
  return named ? originalOf(edits, note, named) : edits.linked(note, 'conflict_of')[0];
}

/** The note in place as it would be with the copy's side of each clash. Edits made since the clash stay. */
export async function withCopyApplied(edits: Edits, copy: Note, target: Note): Promise<string> {
  if (syncCopyAt(copy.path)) return withSyncCopyApplied(copy, target);
  const { review } = target.properties;
  const other = withProperties(copy.text, { ...CONFLICT_MARKS, id: undefined, review }, copy.path);
  // The merge saw the line ends that git stores, which need not be those of a checkout.
  const isAtClash = ({ text, hash = hashOf(text) }: { text: string; hash?: string }): boolean =>
    [hash, hashOf(text)].includes(textOf(copy.properties.conflict_base) ?? '');
  const atClash = await latestVersion(edits.store, target.path, isAtClash);
  const base = parseNote(target.path, atClash?.text ?? target.text);
  // A copy has no id. With none in the base either, the note's own counts as an addition, and stays on its line.
  const baseText = base.problem ? base.text : withProperties(base.text, { id: undefined }, target.path);
  const { text } = mergeNoteTexts(target.path, baseText, other, target.text);
  // Where git lacks the version at the clash, a mark may have been set since, and is not the copy's to lift.
  if (!atClash && !isAtClash(target)) return keepAsHiddenAs(target, text);
  // The marks are what the user decides on here. Hidden words are not: the copy may be older than their hiding.
  return keepTextHidden(text, { base: copy, sides: [target] });
}

/** The note in place with the copy's clashing lines beside its own. */
export function withBothSides(copy: Note, target: Note): string {
  // From the lines that they share, both sides only add, and additions all stay.
  const shared = diffLines(target.body, copy.body)
    .filter(({ added, removed }) => !added && !removed)
    .map(({ value }) => value)
    .join('');
  const { text, alternative } = mergeLines(shared, target.body, copy.body);
  const both = replaceText(target, alternative === undefined ? text : `${target.body}\n${copy.body}`);
  return keepTextHidden(both, { base: copy, sides: [target] });
}

/** Settles the clash of a file that is not a note: the copy's side takes its place, or goes. */
export async function settleFileConflict(edits: Edits, { properties }: Note, useCopy: boolean): Promise<void> {
  const [path = '', copyPath = ''] = [properties.conflict_file, properties.conflict_copy].map(textOf);
  // These keys may have come by sync, so they count only when they name a copy as a merge names it.
  const copy = / \(conflict \w{6}\)/.test(copyPath) ? readIfPresent(edits.store.fileOf(copyPath)) : undefined;
  if (!copy) return;
  if (useCopy) {
    const before = readIfPresent(edits.store.fileOf(path));
    const hashAtClash = textOf(properties.conflict_base);
    const hasChanged = before && hashAtClash && hashOf(before) !== hashAtClash;
    const atClash = hasChanged ? await versionWithHash(edits.store, path, hashAtClash) : undefined;
    const merged = before && atClash && mergeContents(path, atClash, copy, before);
    if (hasChanged && !merged)
      edits.store.warn(`${path} had changed since the clash, and the copy replaced it whole. git keeps what it held.`);
    edits.add({ path, bytes: merged?.bytes ?? copy, before });
  }
  edits.add({ path: copyPath, before: copy });
}
