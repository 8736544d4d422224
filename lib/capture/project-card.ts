import { addressOf, rootCommitOf } from '../recall/projects/identity.ts';
import type { Project } from '../recall/projects/project.ts';
import { composeNote } from '../store/note/frontmatter/edit.ts';
import { safeName } from '../store/note/paths.ts';
import { property, textsOf } from '../store/note/properties.ts';
import type { PathAllocator } from '../store/write/changes.ts';
import type { Edits } from '../store/write/edits.ts';

/**
 * Ties the project's name to its repository, along with the first note that is written for it, so that every machine
 * gives it that name. A new card has no id or date: two machines that write it at once write the same bytes.
 */
export async function claimProject(
  edits: Edits,
  paths: PathAllocator,
  { name, checkout, card }: Project,
): Promise<void> {
  const known = card ? textsOf(property(edits.note(card.path).properties, 'repo')) : [];
  const identities = [checkout.address, await rootCommitOf(checkout)].filter((identity) => identity !== undefined);
  const missing = identities.filter(
    (identity) => !known.some((other) => other === identity || addressOf(other) === identity),
  );
  if (missing.length === 0) return;
  if (card) edits.set(card.path, { repo: [...known, ...missing] });
  else
    edits.create(
      paths.forTitle(`projects/${safeName(name)}`, name),
      composeNote({ type: 'project', project: name, repo: missing, publish: false }, ''),
    );
}
