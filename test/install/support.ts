import { execFile } from 'node:child_process';
import { lstatSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import glob from 'fast-glob';
import { expect } from 'vitest';
import { folderWith, git } from '../support/vaults.ts';

const SIZE_LIMIT_MB = 70;

/** `npm run` has put the development tools on the path, and named this machine's own prefix. */
export function isolated(env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_\w*prefix$/i.test(name));
  const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return {
    ...Object.fromEntries(inherited),
    PATH: folders.join(delimiter),
    npm_config_prefix: join(process.env.TEST_SANDBOX, 'prefix'),
    ...env,
  };
}

/** Gives what the command printed, and fails if it does. */
export function run(cwd, [command, ...args], env = {}) {
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, { cwd, env: isolated(env) }, (error, stdout, stderr) => {
      if (error) reject(new Error(error.message + stdout));
      else resolve({ stdout, stderr });
    });
    child.stdin.end();
  });
}

/** A clone of the last commit, with nothing installed or built. */
export function freshClone() {
  const clone = folderWith();
  git(clone, 'clone', '--quiet', resolve('.'), '.');
  return clone;
}

/** A new project that has installed these. */
export async function projectWith(...packages) {
  const project = folderWith({ 'package.json': '{ "private": true, "type": "module" }' });
  await run(project, ['npm', 'install', ...packages]);
  return project;
}

/** Counts whole blocks on disk, as `du` does. */
export function expectSmall(modules, route) {
  const paths = glob.sync('**', { cwd: modules, dot: true, onlyFiles: false, followSymbolicLinks: false });
  const megabytes = paths.reduce((sum, path) => sum + lstatSync(join(modules, path)).blocks * 512, 0) / 1e6;
  console.log(`${route}: ${megabytes.toFixed(1)} MB`);
  expect(megabytes).toBeLessThan(SIZE_LIMIT_MB);
}

const ASK_THE_INDEX = `
  import { readFileSync } from 'node:fs';
  import { openIndex } from 'sheaf/web';
  const index = await openIndex(async (name) => JSON.parse(readFileSync(process.argv[1] + '/' + name, 'utf8')));
  console.log((await index.context('why postgres')).text);`;

/** Captures, finds and publishes a note with the command `sheaf`. `project` is where `sheaf/web` can be imported. */
export async function expectMainJob(sheaf, project, node = process.execPath) {
  const home = folderWith();
  const env = { SHEAF_CONFIG_DIR: join(home, 'config'), SHEAF_CACHE_DIR: join(home, 'cache') };
  const outputOf = async (cwd, command) => {
    const { stdout, stderr } = await run(cwd, command, env);
    expect(stderr).not.toContain('Warning');
    return stdout;
  };
  await outputOf(home, [...sheaf, 'init', 'notes']);
  await outputOf(home, [...sheaf, 'add', 'We chose Postgres for its row locks', '--type', 'decision']);
  // The second search starts from the code cache.
  for (const query of ['why postgres', 'locks'])
    expect(await outputOf(home, [...sheaf, 'search', query])).toContain('row locks');
  await outputOf(home, [...sheaf, 'build', '--out', 'public']);
  const ask = [node, '--input-type=module', '--eval', ASK_THE_INDEX, join(home, 'public')];
  expect(await outputOf(project, ask)).toContain('row locks');
}
