import { existsSync, mkdirSync, readdirSync, realpathSync, rmdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { asWarning, SheafError } from '../../base/errors.ts';
import { askGit, git } from '../../store/git/git.ts';
import { headCommit } from '../../store/git/head.ts';
import { readGitSettings, registerMergeDriver } from '../../store/git/settings.ts';
import { isOutOfSight } from '../../store/index/file-tree.ts';
import { CONFIG_FILE } from '../../store/settings/config.ts';
import { isVault } from '../../store/settings/locate.ts';
import { Store, type VaultOptions } from '../../store/store.ts';
import { commitEdited, editedFiles } from '../../store/write/outside-edits.ts';
import type { Written } from '../../store/write/plan.ts';
import { whileLocked } from '../../store/write/while-locked.ts';
import { write } from '../../store/write/write.ts';
import { cloneVault, fetchClonesLargeFiles } from '../sync/clone.ts';
import { assertProjectTemplate, completeGitFile, GIT_FILES, projectFiles, starterFiles } from './starter.ts';

export interface InitOptions extends VaultOptions {
  /** A project starter: library, frontend, monorepo or python. */
  template?: string;
  /** The name of that project. Default: the name of the repository's folder. */
  project?: string;
  /** Clone the vault at this git URL instead of starting one. */
  from?: string;
}

export interface InitResult extends Written {
  path: string;
  /** True when the folder already held files, which were left as they are. */
  adopted: boolean;
}

/** Makes a vault of a folder: an empty one gets the starter, and one with notes only what Sheaf and git need. */
export async function initVault(folder: string, options: InitOptions = {}): Promise<InitResult> {
  const { template, project, from } = options;
  if (template !== undefined) assertProjectTemplate(template);
  const made = mkdirSync(folder, { recursive: true });
  if (existsSync(homedir()) && realpathSync.native(folder) === realpathSync.native(homedir())) {
    throw new SheafError(
      'usage',
      'Your whole home folder would become the vault.',
      'Name a folder, as in: sheaf init ~/notes',
    );
  }
  const store = new Store(folder, { ...options, watch: false });
  if (from !== undefined) {
    await cloneVault(from, store.root).catch((error) => {
      // This removes only an empty folder.
      if (made) attempt(() => rmdirSync(folder));
      throw error;
    });
  }
  const adopted = readdirSync(store.root).some((name) => !isOutOfSight(name));
  if (!store.repository()) {
    const branch = (await askGit(store.root, ['config', 'init.defaultBranch'])) ?? 'main';
    await git(store.root, ['init', '--quiet', `--initial-branch=${branch}`]);
  }
  const { top, prefix } = store.requireRepository();
  const isNewRepository = !(await headCommit(store.root));
  await registerMergeDriver(store.root, await readGitSettings(store.root), prefix === '');
  const result = await write(store, 'init', undefined, async () => ({
    subject: adopted ? 'Adopt this folder as a vault' : 'Start a vault',
    changes: [
      ...starterFiles(store, (path) => (adopted ? path === CONFIG_FILE : !GIT_FILES.includes(path))),
      // A second machine starts out equal to the first.
      ...(from !== undefined && isVault(store.root) ? [] : GIT_FILES.flatMap((path) => completeGitFile(store, path))),
      ...(template ? projectFiles(store, template, project ?? basename(top)) : []),
    ],
    warnings: prefix
      ? [
          `This vault lies inside the repository ${top}, so Sheaf does not commit. To let it: sheaf config git.commit true`,
        ]
      : [],
    result: { path: store.root, adopted },
  }));
  if (from !== undefined) result.warnings.push(...(await fetchClonesLargeFiles(store)));
  if (adopted && isNewRepository && result.committed) {
    const { warnings } = await whileLocked(store, async (writer) =>
      commitEdited(writer, await editedFiles(writer)),
    ).catch((error) => ({
      warnings: [asWarning(error)],
    }));
    result.warnings = [...new Set([...result.warnings, ...warnings])];
  }
  return result;
}
