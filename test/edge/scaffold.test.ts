import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import glob from 'fast-glob';
import { expect, test } from 'vitest';
import { sheaf } from '../support/cli.ts';
import { folderWith, read } from '../support/vaults.ts';

test.each([
  ['worker', 'src/worker.ts'],
  ['next', 'app/api/chat/route.ts'],
])('%s needs no vault, and type-checks against the copy of sheaf/web that it depends on', async (example, entry) => {
  const cwd = folderWith();
  const { path, files } = (await sheaf(['scaffold', example, '--json'], { cwd })).json;
  expect(path).toBe(join(cwd, `sheaf-${example}`));
  expect(files).toEqual(glob.sync('**', { cwd: path, dot: true }).sort());
  expect(files).toEqual(expect.arrayContaining(['.gitignore', 'chat/index.ts', entry]));

  // The link that npm install makes for a file: dependency.
  const target = JSON.parse(read(path, 'package.json')).dependencies.sheaf.replace('file:', '');
  mkdirSync(join(path, 'node_modules'));
  symlinkSync(join(path, target), join(path, 'node_modules/sheaf'), 'junction');
  const node = (...args) => spawnSync(process.execPath, args, { cwd: path, encoding: 'utf8' });
  expect(node('-e', "import('sheaf/web').then((web) => console.log(typeof web.openIndex))").stdout).toBe('function\n');
  const flags = '--ignoreConfig --noEmit --strict --target es2023 --module preserve --types node --typeRoots'.split(
    ' ',
  );
  const checked = node(resolve('node_modules/typescript/bin/tsc'), ...flags, resolve('node_modules/@types'), entry);
  expect(checked).toMatchObject({ status: 0, stdout: '' });
});

test('prints the next steps', async () => {
  const { stdout } = await sheaf(['scaffold', 'worker', folderWith()]);
  expect(stdout).toMatch(/sheaf build --out .*npm install.*OPENAI_API_KEY.*open to anyone/s);
});

test.each(['wrangler.json', 'chat'])('writes nothing when the file %s is in the way', async (name) => {
  const folder = folderWith({ [name]: 'mine' });
  const { code, stderr } = await sheaf(['scaffold', 'worker', folder]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`already has ${name}, so nothing was written`)]);
  expect([readdirSync(folder), read(folder, name)]).toEqual([[name], 'mine']);
});

test('names the examples when given another', async () => {
  const { code, stderr } = await sheaf(['scaffold', 'chat']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('worker, next')]);
});
