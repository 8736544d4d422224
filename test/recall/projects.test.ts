import { join } from 'node:path';
import { expect, test } from 'vitest';
import { note, pathsOf, repository, vaultAt } from '../support/agents.ts';
import { sheaf } from '../support/cli.ts';
import { folderWith, found, git } from '../support/vaults.ts';

test.each([
  ['a remote', 'git@example.com:ada/app.git', 'https://ada@example.com/Ada/app/'],
  ['a root commit', undefined, undefined],
])('%s names the project from a subfolder, a worktree and another clone', async (_, remote, otherSpelling) => {
  const { vault } = await vaultAt();
  const top = repository('app', remote);
  const { path } = await vault.add({ body: 'The cache is Redis.', cwd: top });
  const [worktree, clone] = [join(folderWith(), 'feature'), join(folderWith(), 'renamed')];
  git(top, 'worktree', 'add', '-q', worktree);
  git(top, 'clone', '-q', top, clone);
  if (otherSpelling) git(clone, 'remote', 'set-url', 'origin', otherSpelling);
  for (const cwd of [join(top, 'src'), worktree, clone])
    expect(pathsOf(await vault.context('redis', { cwd }))).toEqual([path]);
  const namesake = repository('app', remote?.replace('ada', 'bob'));
  expect(pathsOf(await vault.context('redis', { cwd: namesake }))).toEqual([]);
  const other = await vault.add({ body: 'Never use Redis here.', cwd: namesake });
  expect(pathsOf(await vault.context('redis', { cwd: namesake }))).toEqual([other.path]);
  expect(pathsOf(await vault.context('redis', { cwd: top }))).toEqual([path]);
});

const THREE = {
  'a.md': 'The cache is Redis.',
  'projects/app/b.md': note({ project: 'app' }, 'The cache is Valkey.'),
  'projects/web/c.md': note({ project: 'web' }, 'The cache is Varnish.'),
};

test('the current project ranks over global notes, and others stay out unless asked', async () => {
  const { vault } = await vaultAt(THREE);
  const cwd = repository('app');
  expect(await found(vault, 'cache', { cwd })).toEqual(['projects/app/b.md', 'a.md']);
  expect(await found(vault, 'cache', { cwd, project: 'web' })).toEqual(['projects/web/c.md']);
  expect(await found(vault, 'cache', { cwd, allProjects: true })).toHaveLength(3);
});

test('a profile chooses the projects that a machine serves', async () => {
  const { root } = await vaultAt({ ...THREE, 'sheaf.yaml': 'profiles:\n  work: [app]\n' });
  const env = { XDG_CONFIG_HOME: folderWith({ 'sheaf/config.yaml': 'profile: work\n' }) };
  const { json } = await sheaf(['context', 'cache', '--vault', root, '--json'], { env });
  expect(pathsOf(json).sort()).toEqual(['a.md', 'projects/app/b.md']);
});

test('status gives a line per project, and counts open tasks as the task list does', async () => {
  const { root, vault } = await vaultAt({
    ...THREE,
    'projects/app/t.md': note({ project: 'app', type: 'task', status: 'todo' }, 'Tune it.'),
  });
  const { projects } = await vault.status({ projects: true });
  expect(projects.find(({ name }) => name === 'app')).toMatchObject({ notes: 2, openTasks: 1 });
  const { stdout } = await sheaf(['status', '--projects', '--vault', root]);
  expect(stdout.match(/^\s*(?:app|web)\b/gm)).toHaveLength(2);
});

test('tasks come by priority, after what they depend on', async () => {
  const { root, vault } = await vaultAt();
  const task = (...args) => sheaf(['task', ...args, '--vault', root, '--json']);
  const titles = async () => (await task('list')).json.tasks.map(({ title }) => title);
  await task('add', 'Write the migration', '--priority', 'low');
  await task('add', 'Ship it', '--priority', '1', '--depends-on', 'Write the migration');
  await vault.task.add({ body: 'Tidy up' });
  expect(await titles()).toEqual(['Tidy up', 'Write the migration', 'Ship it']);
  await task('done', 'Write the migration');
  expect((await task('next')).json.task).toMatchObject({ title: 'Ship it', type: 'task', priority: 1, blockedBy: [] });
  await vault.task.start('Tidy up');
  expect(await titles()).toEqual(['Tidy up', 'Ship it']);
  await expect(vault.task.done('Database')).rejects.toMatchObject({ code: 'invalid' });
  await expect(vault.task.add({ body: 'Odd', priority: 9 })).rejects.toMatchObject({ code: 'usage' });
});
