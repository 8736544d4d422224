import { SheafError } from '../base/errors.ts';
import { compareText } from '../base/fold.ts';
import { listOf } from '../base/lists.ts';
import { FINISHED, isUnfinished } from '../recall/projects/open-tasks.ts';
import { projectAt } from '../recall/projects/project.ts';
import { type Filter, propertyFilter } from '../recall/search/filter.ts';
import { belongsTo } from '../recall/search/find.ts';
import { type ListedNote, listed } from '../recall/search/listing.ts';
import { findNote } from '../store/find-note.ts';
import type { SeenNote } from '../store/gate/cleared.ts';
import type { View } from '../store/gate/view.ts';
import { resolverOf } from '../store/links/link-graph.ts';
import { wikilinksIn } from '../store/note/markdown/links.ts';
import { property, textOf, textsOf } from '../store/note/properties.ts';
import type { Store } from '../store/store.ts';
import { linkTo } from '../store/write/edits.ts';
import { type AddInput, type AddResult, add as addNote } from './add.ts';
import { type EditResult, edit } from './edit.ts';

export interface Task extends ListedNote {
  /** From 1, the most urgent, to 5. */
  priority: number;
  /** The paths of the unfinished tasks that it depends on. */
  blockedBy: string[];
}

export interface TaskInput extends AddInput {
  /** 1 to 5, or `high`, `medium` or `low`. */
  priority?: number | string;
  dependsOn?: string | string[];
}

export interface TaskFilter extends Filter {
  /** Only the tasks of this working directory's project, and global ones. */
  cwd?: string;
}

const NAMED_PRIORITIES: Record<string, number> = { urgent: 1, high: 2, medium: 3, normal: 3, low: 4 };

function priorityOf(value: unknown): number | undefined {
  const text = textOf(value)?.toLowerCase() ?? '';
  if (Object.hasOwn(NAMED_PRIORITIES, text)) return NAMED_PRIORITIES[text];
  return /^p?[0-5]$/.test(text) ? Math.max(1, Number(text.at(-1))) : undefined;
}

/** In progress, ready, blocked, finished. */
function stageOf({ status = '', blockedBy }: Task): number {
  if (FINISHED.includes(status)) return 3;
  if (blockedBy.length > 0) return 2;
  return status === 'doing' ? 0 : 1;
}

function inWorkingOrder(a: Task, b: Task): number {
  return (
    stageOf(a) - stageOf(b) ||
    a.priority - b.priority ||
    compareText(a.created ?? '', b.created ?? '') ||
    compareText(a.id ?? a.path, b.id ?? b.path)
  );
}

export async function add(store: Store, { priority: given, dependsOn, ...input }: TaskInput): Promise<AddResult> {
  const priority = priorityOf(given);
  if (given !== undefined && !priority)
    throw new SheafError('usage', `"${given}" is not a priority.`, 'Use 1 (most urgent) to 5, or high, medium or low.');
  const earlier = await Promise.all(listOf(dependsOn).map((name) => findNote(store, name)));
  const properties = {
    status: 'open',
    ...input.properties,
    priority,
    depends_on: earlier.map(({ path }) => linkTo(path)),
  };
  return addNote(store, { ...input, type: 'task', properties });
}

function taskOf(note: SeenNote, view: View): Task {
  const properties = view.properties(note);
  const targets = textsOf(property(properties, 'depends_on')).flatMap((text) =>
    wikilinksIn(text.includes('[[') ? text : `[[${text}]]`),
  );
  const blockedBy = targets.flatMap((link) => {
    const other = view.noteAt(resolverOf(view).resolve(link, note.path));
    return other && isUnfinished(other) && view.canSee(other) ? [other.path] : [];
  });
  return { ...listed(note), priority: priorityOf(property(properties, 'priority')) ?? 3, blockedBy };
}

/** Unfinished tasks, in the order in which to do them. With `all` or `status`, finished ones too. */
export async function list(store: Store, filter: TaskFilter = {}): Promise<{ tasks: Task[] }> {
  const here =
    listOf(filter.project).length > 0 ? undefined : await projectAt(store, await store.current(), filter.cwd);
  const project = here?.isKnown || store.access.agent ? here : undefined;
  const view = await store.current();
  const matches = propertyFilter({ ...filter, type: 'task' }, view);
  const tasks = view
    .notes()
    .filter((note) => matches(note) && belongsTo(project, note) && (filter.all || filter.status || isUnfinished(note)))
    .map((note) => taskOf(note, view));
  return { tasks: tasks.sort(inWorkingOrder) };
}

/** The task in progress, else the most urgent one that nothing blocks. */
export async function next(store: Store, filter: TaskFilter = {}): Promise<{ task: Task | null }> {
  const { tasks } = await list(store, { ...filter, all: false, status: undefined });
  return { task: tasks.find(({ blockedBy }) => blockedBy.length === 0) ?? null };
}

async function setStatus(store: Store, name: string, status: string): Promise<EditResult> {
  const { path, type } = await findNote(store, name);
  if (type !== 'task') throw new SheafError('invalid', `${path} is not a task.`, 'sheaf task list shows the tasks.');
  return edit(store, path, { set: { status } });
}

export function start(store: Store, name: string): Promise<EditResult> {
  return setStatus(store, name, 'doing');
}

export function done(store: Store, name: string): Promise<EditResult> {
  return setStatus(store, name, 'done');
}
