import { SheafError } from '../../base/errors.ts';
import { anyOf } from '../../base/lists.ts';
import type { IndexedNote } from '../index/note-index.ts';
import type { IndexedFiles } from '../index/vault-index.ts';

/** Who is using the vault. With nothing set it is the owner, who sees everything. */
export interface Access {
  /** An agent's writes go to review, and it never sees a private note, which it would send to its model. */
  agent?: boolean;
  /** Only the notes of these projects. An empty name stands for the global notes. */
  projects?: string[];
  /** An agent's writes go to review even where the vault has turned that off. */
  alwaysReviewed?: boolean;
  /** Held notes count as visible. */
  reviewing?: boolean;
}

/** The vault as it is now, and what one user of it may see. */
export interface View extends IndexedFiles {
  canSee(note: IndexedNote): boolean;
  /** Whether the note may be looked at in the review queue, where held notes are too. */
  canReview(note: IndexedNote): boolean;
  inScope(note: { project?: string }): boolean;
  /** Some notes besides the held ones are out of sight. */
  isRestricted: boolean;
}

export function viewOf(files: IndexedFiles, { agent, projects, reviewing }: Access, isStrict: boolean): View {
  const isListed = anyOf(projects);
  const inScope = ({ project }: { project?: string }): boolean =>
    !projects || (projects.length > 0 && isListed(project));
  const canReview = (note: IndexedNote): boolean => !agent && inScope(note);
  const canSee = (note: IndexedNote): boolean => {
    if (note.review === 'held') return Boolean(reviewing) && canReview(note);
    return inScope(note) && !(agent && (note.private || (isStrict && note.review)));
  };
  return { index: files.index, tree: files.tree, canSee, canReview, inScope, isRestricted: Boolean(agent || projects) };
}

/** Nobody writes a note where they could not see it. */
export function assertInScope(view: View, project: string | undefined): void {
  if (view.inScope({ project })) return;
  const where = project ? `The project "${project}" is` : 'Global notes are';
  throw new SheafError(
    'forbidden',
    `${where} not served here.`,
    "Use a project of this machine's profile, or of your token.",
  );
}
