import { SheafError } from '../base/errors.ts';
import { anyOf } from '../base/lists.ts';
import { checkedCount } from '../base/numbers.ts';
import { counted } from '../base/strings.ts';
import type { View } from '../store/gate/view.ts';
import { type Commit, readLog } from '../store/git/log.ts';
import { findPathInHistory, historyOf, textAt } from '../store/history/note-history.ts';
import { chainOf } from '../store/links/succession.ts';
import { isNotePath } from '../store/note/paths.ts';
import type { Store } from '../store/store.ts';
import { periodOf } from './search/filter.ts';
import { type ListedNote, listed } from './search/listing.ts';

export interface HistoryOptions {
  /** Default: 50. */
  limit?: number;
  /** Adds `diff` to each commit. */
  diff?: boolean;
  actor?: string;
  operation?: string;
  since?: string;
  until?: string;
}

export interface HistoryResult {
  path?: string;
  /** The notes that it replaced and that replaced it, and itself, oldest first. */
  chain?: ListedNote[];
  commits: (Commit & { diff?: string })[];
}

const MAX_DIFFED_FILES = 20;

/** Who changed what and when, newest first: in one note, or in the whole vault. */
export async function history(store: Store, name?: string, options: HistoryOptions = {}): Promise<HistoryResult> {
  store.requireRepository();
  const current = await store.current();
  // An old version may hold text that was private then, or is now.
  if (options.diff && current.isRestricted)
    throw new SheafError(
      'forbidden',
      'Only the owner of the vault reads diffs.',
      'Use show --at for an earlier version.',
    );
  const limit = checkedCount('limit', options.limit ?? 50);
  const path = name === undefined ? undefined : await findPathInHistory(store, name);
  const isFiltered = options.actor || options.operation || options.since || options.until || !Number.isFinite(limit);
  const readsAll = isFiltered || current.isRestricted;
  const all = path
    ? await historyOf(store, path)
    : await readLog(store.root, [...(readsAll ? [] : [`--max-count=${limit}`]), '--', '.']);
  const visible = current.isRestricted && !path ? all.filter((commit) => isInSight(commit, current)) : all;
  const listedCommits = visible.filter(commitFilter(options)).slice(0, limit);
  const commits: HistoryResult['commits'] = current.isRestricted
    ? listedCommits.map((commit) => forRestrictedReader(commit, current, path))
    : listedCommits;
  if (options.diff) for (const commit of commits) commit.diff = await diffOf(store, commit);
  const chain = path ? chainOf(current, path).map(listed) : [];
  return { path, chain: chain.length > 0 ? chain : undefined, commits };
}

/** A commit names its notes, so it is shown only if all of them may be seen now. */
function isInSight({ files }: Commit, { tree, index, canSee }: View): boolean {
  const numbers = files.filter(({ path }) => isNotePath(path)).map(({ path }) => tree.byPath.get(path)?.number ?? -1);
  return numbers.length > 0 && numbers.every((number) => number >= 0 && canSee(index.note(number)));
}

/** A subject may give a title that is hidden now, or anything that its author typed, so it is made anew. */
function forRestrictedReader(commit: Commit, view: View, pathNow?: string): Commit {
  const notes = commit.files.filter(({ path }) => isNotePath(path));
  const [first] = notes;
  const path = pathNow ?? first?.path;
  const verb = commit.operation && commit.operation !== 'outside' ? commit.operation : 'change';
  const object = notes.length > 1 ? counted(notes.length, 'note') : (view.noteAt(path)?.title ?? 'a note');
  return {
    ...commit,
    subject: first?.from ? `Move to ${path}` : `${verb.charAt(0).toUpperCase()}${verb.slice(1)} ${object}`,
    files: notes.map((file) => ({ change: file.change, path: pathNow ?? file.path })),
  };
}

function commitFilter({ actor, operation, since, until }: HistoryOptions): (commit: Commit) => boolean {
  const from = since ? periodOf(since).start : 0;
  const to = until ? periodOf(until).end : Number.POSITIVE_INFINITY;
  const [isActor, isOperation] = [anyOf(actor), anyOf(operation)];
  return (commit) =>
    (isActor(commit.actor) || isActor(commit.author)) &&
    isOperation(commit.operation) &&
    Date.parse(commit.date) >= from &&
    Date.parse(commit.date) < to;
}

/** Compares decoded text, since git takes a UTF-16 note for a binary file. */
async function diffOf(store: Store, { rev, files }: Commit): Promise<string> {
  const { unifiedDiff } = await import('../store/merge/unified-diff.ts');
  const notes = files.filter(({ path }) => isNotePath(path));
  let diff = '';
  for (const { path, from = path } of notes.slice(0, MAX_DIFFED_FILES)) {
    const [before, after] = await Promise.all([textAt(store, `${rev}^`, from), textAt(store, rev, path)]);
    diff += `--- ${from}\n+++ ${path}\n${unifiedDiff(before, after)}`;
  }
  return notes.length > MAX_DIFFED_FILES ? `${diff}… and ${notes.length - MAX_DIFFED_FILES} more notes\n` : diff;
}
