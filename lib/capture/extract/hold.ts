import { counted, oneLine } from '../../base/strings.ts';
import { contradictionBetween } from '../../recall/compare/contradictions.ts';
import { makesClaims } from '../../recall/compare/survey.ts';
import { projectAt } from '../../recall/projects/project.ts';
import { type Neighbour, neighboursOf } from '../../recall/search/similar.ts';
import { readNote } from '../../store/find-note.ts';
import { assertInScope, type View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { timestamp } from '../../store/note/dates.ts';
import { composeNote } from '../../store/note/frontmatter/edit.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import type { Store } from '../../store/store.ts';
import { folderFor, newId, PathAllocator } from '../../store/write/changes.ts';
import { Edits, linkTo } from '../../store/write/edits.ts';
import type { Written } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';
import { writableTags } from '../draft.ts';
import { claimProject } from '../project-card.ts';
import { withoutReserved } from '../review/agent-marks.ts';
import { claimKey, rejectedClaims } from '../review/rejections.ts';
import type { Statement } from './statements.ts';

/** What all notes from one text share. */
export interface Origin {
  author: string;
  project?: string;
  /** Without `project`, the notes belong to this directory's project. */
  cwd?: string;
  tags?: string[];
  properties: Properties;
}

export interface Held {
  notes: { path: string; title: string; type: string; supersedes: string[] }[];
  skipped: { title: string; reason: 'known' | 'rejected' }[];
}

const SAME_CLAIM = 0.85;

/** Writes what is new among the statements as held notes, in one commit. */
export function hold(store: Store, statements: Statement[], given: Origin): Promise<Held & Written> {
  return write(store, 'extract', { statements, origin: given }, async ({ statements: clean, origin }) => {
    const view = await store.current();
    const here = origin.project ? undefined : await projectAt(store, view, origin.cwd);
    const project = origin.project ?? here?.name;
    assertInScope(view, project);
    const applies = (note: IndexedNote): boolean => !note.project || note.project === project;
    const [edits, paths] = [new Edits(store, view), new PathAllocator(store, view)];
    const [rejected, said] = [rejectedClaims(store), heldClaims(store, view, applies)];
    const result: Held = { notes: [], skipped: [] };
    for (const statement of clean) {
      const { type, body, quote } = statement;
      const title = oneLine(statement.title);
      const key = claimKey(title, body);
      const near = neighboursOf(statement, view).filter(({ note }) => applies(note) && makesClaims(note));
      const rivals = near.filter((other) => contradicts(statement, other)).map(({ note }) => note.path);
      const supersedes = [...new Set([...statement.contradicts, ...rivals])];
      const repeats = ({ note, body: other, similarity }: Neighbour): boolean =>
        claimKey(note.title, other) === key || (similarity >= SAME_CLAIM && !supersedes.includes(note.path));
      if (rejected.has(key) || said.has(key) || near.some(repeats)) {
        result.skipped.push({ title, reason: rejected.has(key) ? 'rejected' : 'known' });
        continue;
      }
      said.add(key);
      const path = paths.forTitle(await folderFor(store, project), title);
      const own = {
        id: newId(),
        title,
        type,
        tags: writableTags([...statement.tags, ...(origin.tags ?? [])]),
        project,
        created: timestamp(),
        author: origin.author,
        quote,
        supersedes: supersedes.length > 0 ? supersedes.map(linkTo) : undefined,
        review: 'held',
      };
      const others = Object.entries(withoutReserved(store, origin.properties)).filter(
        ([name]) => !Object.hasOwn(own, name.toLowerCase()),
      );
      // A replacement is as private as what it replaces.
      const isPrivate = near.some(({ note }) => note.private && supersedes.includes(note.path));
      const properties = { ...own, ...Object.fromEntries(others), ...(isPrivate && { private: true }) };
      edits.create(path, composeNote(properties, `${body}\n`));
      result.notes.push({ path, title, type, supersedes });
    }
    if (here && result.notes.length > 0) await claimProject(edits, paths, here);
    return { subject: `Extract ${counted(result.notes.length, 'note')}`, changes: edits.changes(), result };
  });
}

function contradicts(statement: Statement, { note, body }: Neighbour): boolean {
  return contradictionBetween(statement, { title: note.title, body }) !== undefined;
}

/** Search does not see held notes, but a second run must not queue them again. */
function heldClaims(store: Store, { index }: View, applies: (note: IndexedNote) => boolean): Set<string> {
  const held = index.notes().filter((note) => note.review === 'held' && applies(note));
  return new Set(held.map(({ title, path }) => claimKey(title, readNote(store, path).body)));
}
