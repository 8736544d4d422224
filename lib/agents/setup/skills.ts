import { readFileSync, statSync } from 'node:fs';
import { openNote } from '../../store/gate/open.ts';
import type { View } from '../../store/gate/view.ts';
import { hashOf } from '../../store/note/note.ts';
import { isCurrent } from '../../store/note/status.ts';
import type { Store } from '../../store/store.ts';
import { packagePath } from '../../store/system/places.ts';
import type { SkillFile } from './parts.ts';

const SKILL_NAME = /^(?=.{1,64}$)[a-z0-9]+(?:-[a-z0-9]+)*$/;

/** Sheaf's own skill and those of the vault that the user stands behind, each with its SKILL.md first. */
export async function findSkills(store: Store): Promise<{ files: SkillFile[]; skipped: string[] }> {
  // A skill is copied as it is written, so all of it must be what an agent may have.
  const view = await store.viewFor('remoteModel');
  const { index, tree } = view;
  const files: SkillFile[] = [
    { skill: 'sheaf', path: 'SKILL.md', source: packagePath('templates', 'skill', 'SKILL.md') },
  ];
  const skipped: string[] = [];
  const notes = index.notes().filter(({ path }) => path.startsWith('skills/'));
  for (const main of notes) {
    const skill = /^skills\/([^/]+)\/SKILL\.md$/.exec(main.path)?.[1];
    if (!skill || !isCurrent({ ...main, review: undefined })) continue;
    const folder = `skills/${skill}/`;
    const own = notes.filter(({ path }) => path.startsWith(folder));
    const unreviewed = own.find(({ review }) => review);
    const secret = own.find(({ path }) => !isWhollyOpen(store, view, path));
    const obstacle =
      (skill === 'sheaf' && "that is the name of Sheaf's own. Rename its folder") ||
      (!SKILL_NAME.test(skill) && 'agents take only a-z, 0-9 and hyphens in a name. Rename its folder') ||
      (unreviewed && `${unreviewed.path} is unreviewed. See sheaf review`) ||
      (secret &&
        `${store.access.agent ? 'a note of it' : secret.path} is private, or has a part that agents may not see. See sheaf show --as agent`);
    if (obstacle) {
      // The name of a private skill is private too.
      if (store.access.agent && !view.permits(main)) continue;
      skipped.push(`The skill "${skill}" is not installed: ${obstacle}.`);
      continue;
    }
    // The tree leaves out links, hidden files and ignored ones.
    const others = [...own.map(({ path }) => path), ...tree.paths('attachment')].filter(
      (path) => path.startsWith(folder) && path !== main.path,
    );
    for (const path of [main.path, ...others.sort()])
      files.push({ skill, path: path.slice(folder.length), source: store.fileOf(path) });
  }
  return { files, skipped };
}

function isWhollyOpen(store: Store, view: View, path: string): boolean {
  const note = view.noteAt(path);
  const opened = note && openNote(store, view, note);
  return opened !== undefined && hashOf(opened.bytes) === opened.hash;
}

export function readSkillFile(source: string): { bytes: Buffer; mode: number } {
  return { bytes: readFileSync(source), mode: statSync(source).mode & 0o100 ? 0o777 : 0o666 };
}
