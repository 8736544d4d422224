import { lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from '../support/vaults.ts';
import { expectMainJob, expectSmall, freshClone, projectWith, run } from './support.ts';

const gitUrlOf = (clone) => `git+${pathToFileURL(clone)}`;

async function installGlobally(npm, cwd, source, prefix = folderWith()) {
  const { stderr } = await run(cwd, [npm, 'install', '--global', source], { npm_config_prefix: prefix });
  expect(stderr).not.toContain('EBADENGINE');
  return prefix;
}

const expectGlobalJob = (prefix) => expectMainJob([join(prefix, 'bin/sheaf')], join(prefix, 'lib'));

async function expectGlobalFromGit(npm, route, prefix = undefined) {
  const clone = freshClone();
  const installed = await installGlobally(npm, folderWith(), gitUrlOf(clone), prefix);
  rmSync(clone, { recursive: true });
  expect(lstatSync(join(installed, 'lib/node_modules/sheaf')).isDirectory()).toBe(true);
  await expectGlobalJob(installed);
  expectSmall(installed, route);
  return installed;
}

test('globally from a git URL, and again over that', async () => {
  const prefix = await expectGlobalFromGit('npm', 'global, git URL');
  await expectGlobalFromGit('npm', 'global, git URL, again', prefix);
});

test('globally from a git URL with npm 10', async () => {
  const npm = join(await projectWith('npm@10'), 'node_modules/.bin/npm');
  await expectGlobalFromGit(npm, 'global, git URL, npm 10');
});

test('globally from a fresh clone', async () => {
  const clone = freshClone();
  const prefix = await installGlobally('npm', clone, '.');
  // npm links to the clone, whose build tools are not needed to run it.
  rmSync(join(clone, 'node_modules'), { recursive: true });
  await expectGlobalJob(prefix);
  expectSmall(clone, 'global, linked clone without its build tools');
});

test('into a project from a git URL', async () => {
  const project = await projectWith(gitUrlOf(freshClone()));
  await expectMainJob([join(project, 'node_modules/.bin/sheaf')], project);
  expectSmall(join(project, 'node_modules'), 'local, git URL');
});
