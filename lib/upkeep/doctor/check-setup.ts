import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, toSheafError } from '../../base/errors.ts';
import { counted } from '../../base/strings.ts';
import { askGit, git } from '../../store/git/git.ts';
import { currentBranch, headCommit, openOperation } from '../../store/git/head.ts';
import { INSTALL_LFS, isLfsInstalled } from '../../store/git/lfs.ts';
import { missingMergeSettings, readGitSettings, registerMergeDriver } from '../../store/git/settings.ts';
import { CONFIG_FILE } from '../../store/settings/config.ts';
import { configSchema } from '../../store/settings/config-schema.ts';
import { settingsOf } from '../../store/settings/configure.ts';
import { isVault } from '../../store/settings/locate.ts';
import type { Store } from '../../store/store.ts';
import { Journal } from '../../store/write/journal.ts';
import type { Change } from '../../store/write/plan.ts';
import { finishInterruptedWrites, hasInterruptedWrite } from '../../store/write/while-locked.ts';
import { write } from '../../store/write/write.ts';
import { completeGitFile, GIT_FILES } from '../init/starter.ts';
import { readSyncState } from '../sync/state.ts';
import { remoteOf } from '../sync/upstream.ts';
import type { Diagnosis } from './finding.ts';

export async function checkSetup(store: Store): Promise<Diagnosis[]> {
  const found: Diagnosis[] = [];
  for (const [kind, check] of Object.entries({ config: checkConfig, interrupted: checkInterrupted, git: checkGit })) {
    try {
      for await (const finding of check(store)) found.push({ kind, ...finding });
    } catch (error) {
      found.push({ kind, severity: 'error', message: messageOf(error), hint: toSheafError(error).hint });
    }
  }
  return found;
}

type Checked = AsyncGenerator<Omit<Diagnosis, 'kind'>>;

async function* checkConfig(store: Store): Checked {
  if (!isVault(store.root))
    yield {
      severity: 'warning',
      message: `There is no ${CONFIG_FILE} here.`,
      hint: 'sheaf init adopts the folder and changes no note.',
    };
  const known = settingsOf(configSchema, {}).map(({ key }) => key);
  for (const key of dottedKeys(await store.config())) {
    if (known.some((setting) => `${key}.`.startsWith(`${setting}.`))) continue;
    yield {
      severity: 'warning',
      path: CONFIG_FILE,
      message: `${CONFIG_FILE} sets "${key}", which this Sheaf does not know.`,
      hint: 'sheaf config lists the settings.',
    };
  }
}

function dottedKeys(value: object): string[] {
  return Object.entries(value).flatMap(([key, item]) =>
    item && typeof item === 'object' ? dottedKeys(item).map((inner) => `${key}.${inner}`) : [key],
  );
}

async function* checkInterrupted(store: Store): Checked {
  if (hasInterruptedWrite(store))
    yield {
      severity: 'warning',
      message: 'An operation was cut short, so notes may be missing or half changed.',
      hint: 'Run sheaf doctor --fix, which undoes or finishes it. Until then, do not delete any .sheaf-*.tmp file.',
      fix: async (): Promise<void> => {
        await finishInterruptedWrites(store);
        if (hasInterruptedWrite(store))
          throw new Error('It could not be finished. sheaf sync tries again, and gives the cause.');
      },
    };
}

async function* checkGit(store: Store): Checked {
  const { root } = store;
  await git(root, ['version']);
  const repository = store.repository();
  if (!repository) {
    yield {
      severity: 'warning',
      message: 'This folder is not a git repository, so changes have no history.',
      hint: 'Run sheaf init.',
    };
    return;
  }
  // This is the first to fail if git cannot use the repository.
  await headCommit(root);
  const [branch, settings] = await Promise.all([currentBranch(repository), readGitSettings(root)]);
  if (!branch)
    yield {
      severity: 'warning',
      message: 'git is on a detached head, so new notes are on no branch, and cannot sync.',
      hint: 'Keep them with git switch -c NAME, or go back with git switch main.',
    };
  if ((await store.config()).git?.lfsAbove !== undefined && !(await isLfsInstalled(root)))
    yield { severity: 'error', message: 'git.lfsAbove is set, but git-lfs is not installed.', hint: INSTALL_LFS };
  if (!(await askGit(root, ['var', 'GIT_COMMITTER_IDENT']))) {
    yield {
      severity: 'warning',
      message: 'git has no identity, so commits carry your login name.',
      hint: 'Set user.name and user.email with git config --global.',
    };
  }
  const open = await openOperation(repository);
  if (open)
    yield { severity: 'error', message: `A git ${open} is open.`, hint: `Finish it, or run git ${open} --abort.` };
  if (existsSync(join(repository.gitDir, 'index.lock'))) {
    yield {
      severity: 'error',
      message: 'git has left index.lock behind, which stops every commit.',
      hint: 'If no git is running, delete .git/index.lock.',
    };
  }
  const mend = (subject: string, changes: () => Change[]) => async (): Promise<void> => {
    const { committed, warnings } = await write(store, 'doctor', undefined, async () => ({
      subject,
      changes: changes(),
      result: {},
    }));
    if (!committed && warnings[0]) throw new Error(warnings[0]);
  };
  const { pending } = new Journal(root, store.stateFolder());
  if (pending.length > 0) {
    yield {
      severity: 'warning',
      message: `Saved but not committed: ${counted(pending.length, 'change')}.`,
      hint: 'Run sheaf doctor --fix.',
      fix: mend('', () => []),
    };
  }
  const failure = readSyncState(store).last?.error;
  // Without a remote no later sync could clear the warning.
  if (failure && remoteOf(branch, settings))
    yield { severity: 'warning', message: `The last sync failed. ${failure.message}`, hint: failure.hint };
  if (!isVault(root)) return;
  for (const path of GIT_FILES.filter((file) => completeGitFile(store, file).length > 0)) {
    const fix = mend(`Complete ${path}`, () => completeGitFile(store, path));
    yield {
      severity: 'warning',
      path,
      message: `${path} lacks some of Sheaf's lines.`,
      hint: 'Run sheaf doctor --fix.',
      fix,
    };
  }
  if (missingMergeSettings(settings, false).length > 0) {
    const fix = (): Promise<void> => registerMergeDriver(root, settings, repository.prefix === '');
    yield {
      severity: 'warning',
      message: "Plain git pull does not use this Sheaf's merge.",
      hint: 'Run sheaf doctor --fix.',
      fix,
    };
  }
}
