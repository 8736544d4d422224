import { readFileSync, statSync } from 'node:fs';
import { decode } from '../../store/note/encoding.ts';
import { privateSpans } from '../../store/note/private.ts';
import { isCurrent } from '../../store/note/summary.ts';
import type { Store } from '../../store/store.ts';
import { packagePath } from '../../store/system/places.ts';
import type { SkillFile } from './parts.ts';

const SKILL_NAME = /^(?=.{1,64}$)[a-z0-9]+(?:-[a-z0-9]+)*$/;

/** Sheaf's own skill and those of the vault that the user stands behind, each with its SKILL.md first. */
export async function findSkills(store: Store): Promise<{ files: SkillFile[]; skipped: string[] }> {
  const { index, tree } = await store.current();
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
    const secret = own.find(
      (note) => note.private || privateSpans(decode(store.read(note.path), note.path).text).length > 0,
    );
    const obstacle =
      (skill === 'sheaf' && "that is the name of Sheaf's own. Rename its folder") ||
      (!SKILL_NAME.test(skill) && 'agents take only a-z, 0-9 and hyphens in a name. Rename its folder') ||
      (unreviewed && `${unreviewed.path} is unreviewed. See sheaf review`) ||
      (secret && `${secret.path} is private, or has a private part`);
    if (obstacle) {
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

export function readSkillFile(source: string): { bytes: Buffer; mode: number } {
  return { bytes: readFileSync(source), mode: statSync(source).mode & 0o100 ? 0o777 : 0o666 };
}
