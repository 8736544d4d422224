import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { expect, vi } from 'vitest';
import { initVault } from '../../../../lib/api/sheaf.ts';
import { bareRemote, machineFor } from '../../../support/machines.ts';
import { folderWith, git, open, read, vaultWith, writeFiles } from '../../../support/vaults.ts';

/** Adds to the user's own git settings until the test ends. */
function configure(settings) {
  const file = join(folderWith(), 'gitconfig');
  writeFileSync(file, `${read(process.env.HOME, '.gitconfig')}[init]\ndefaultBranch = main\n${settings}\n`);
  vi.stubEnv('GIT_CONFIG_GLOBAL', file);
}

const cloneWithSheaf = async (remote) => open((await initVault(folderWith(), { from: remote })).path);

function cloneWithGit(remote, ...options) {
  const folder = folderWith();
  git(folder, 'clone', ...options, pathToFileURL(remote).href, folder);
  return folder;
}

/** Machine `a` starts a vault and syncs it, and `clone` makes machine `b` of the remote. */
async function machines(files, { settings = '', clone = cloneWithSheaf, prepare = async (_) => {} } = {}) {
  configure(settings);
  const remote = bareRemote();
  const a = await machineFor(remote, files);
  await prepare(a);
  await a.sync();
  return { remote, branch: 'main', a, b: await clone(remote) };
}

/** Every object that a repository has, whether or not a branch leads to it. */
const allObjectsOf = (repository) => git(repository, 'cat-file', '--batch-all-objects', '--batch');

async function withAutocrlf(files) {
  const typed = Object.entries(files).map(([path, text]) => [path, text.replaceAll('\n', '\r\n')]);
  const pair = await machines(Object.fromEntries(typed), { settings: '[core]\nautocrlf = true\nsafecrlf = true' });
  const check = () => {
    for (const { path } of [pair.a, pair.b]) expect(read(path, 'Plan.md')).toMatch(/^(?:.*\r\n)+$/);
    expect(allObjectsOf(pair.remote)).not.toMatch(/\.\r\n/);
  };
  return { ...pair, check };
}

async function withFilter(files) {
  const settings = '[filter "packed"]\nclean = gzip -n\nsmudge = gzip -d\nrequired = true';
  const pair = await machines({ ...files, '.gitattributes': '*.md filter=packed\n' }, { settings });
  const check = () => {
    const objects = git(pair.remote, 'rev-list', '--objects', '--all').split('\n');
    const notes = objects.filter((line) => line.endsWith('.md')).map((line) => line.split(' ')[0]);
    expect(notes.length).toBeGreaterThan(Object.keys(files).length);
    for (const object of notes) {
      const stored = execFileSync('git', ['cat-file', 'blob', object], { cwd: pair.remote });
      expect(gunzipSync(stored).toString()).toMatch(/^[\n -~]+$/);
    }
    expect(allObjectsOf(pair.remote)).not.toMatch(/The (?:pump|valve|launch)/);
  };
  return { ...pair, check };
}

async function withSha256(files) {
  vi.stubEnv('GIT_DEFAULT_HASH', 'sha256');
  const pair = await machines(files);
  // From here on, only the repositories say which hash they use.
  vi.stubEnv('GIT_DEFAULT_HASH', undefined);
  expect(git(pair.b.path, 'rev-parse', 'HEAD')).toHaveLength(64);
  return pair;
}

async function shallowByClone(files) {
  const pair = await machines(files, { clone: (remote) => open(cloneWithGit(remote, '--depth=1')) });
  expect(git(pair.b.path, 'rev-parse', '--is-shallow-repository')).toBe('true');
  return pair;
}

async function shallowByFetch(files) {
  const pair = await machines(files);
  const beforePull = () => {
    git(pair.b.path, 'fetch', '--depth=1');
    expect(git(pair.b.path, 'rev-parse', '--is-shallow-repository')).toBe('true');
  };
  return { ...pair, beforePull };
}

async function inLinkedWorktree(files) {
  let first = '';
  const clone = (remote) => {
    const linked = folderWith();
    first = cloneWithGit(remote);
    git(first, 'switch', '--create', 'drafts');
    git(first, 'worktree', 'add', linked, 'main');
    return open(linked);
  };
  const pair = await machines(files, { clone });
  const stateOfFirst = () => git(first, 'status', '--porcelain=v2', '--branch');
  const before = stateOfFirst();
  return { ...pair, check: () => expect(stateOfFirst()).toBe(before) };
}

const LOCAL_SUBMODULES = '[protocol "file"]\nallow = always';

async function asSubmodule(files) {
  const project = folderWith();
  const clone = (remote) => {
    git(project, 'init');
    git(project, 'submodule', 'add', remote, 'vault');
    git(project, 'commit', '--message=Add the vault');
    return open(join(project, 'vault'));
  };
  const pair = await machines(files, { settings: LOCAL_SUBMODULES, clone });
  const check = () => {
    expect(git(project, 'log', '--format=%s')).toBe('Add the vault');
    expect(git(project, 'diff', '--cached', '--name-only')).toBe('');
  };
  return { ...pair, check };
}

async function aroundSubmodule(files) {
  const inner = folderWith({ 'Inner.md': 'The team keeps this.\n' });
  const prepare = async ({ path }) => {
    git(inner, 'init');
    git(inner, 'add', '--all');
    git(inner, 'commit', '--message=Start');
    git(path, 'submodule', 'add', inner, 'team');
    git(path, 'commit', '--message=Add the notes of the team');
  };
  const pair = await machines(files, { settings: LOCAL_SUBMODULES, prepare });
  const { a, b, remote } = pair;
  const check = async () => {
    const outcome = await a.edit('team/Inner.md', { append: 'The team adds this.' }).catch((error) => error);
    const isCommittedInside = git(join(a.path, 'team'), 'show', 'HEAD:Inner.md').includes('adds this');
    // Sheaf may commit in the inner repository. If it does not, it must say why.
    if (!isCommittedInside) {
      expect(outcome.committed).toBeFalsy();
      expect([outcome.message, outcome.hint, outcome.warnings].join(' ')).toMatch(/submodule|repository/);
    }
    appendFileSync(join(a.path, 'team/Inner.md'), 'The team types this.\n');
    writeFiles(a.path, { 'team/New.md': 'The team starts this.\n' });
    await a.sync();
    await b.sync();
    expect(git(remote, 'ls-tree', 'main', 'team')).toMatch(/^160000 commit/);
    expect(allObjectsOf(remote)).not.toContain('The team');
    expect(read(a.path, 'team/Inner.md')).toMatch(/keeps this.*types this/s);
  };
  return { ...pair, check };
}

async function withOtherNames(files) {
  configure('');
  const [remote, decoy] = [bareRemote(), bareRemote()];
  git(remote, 'symbolic-ref', 'HEAD', 'refs/heads/trunk');
  const a = await vaultWith(files);
  git(a.path, 'remote', 'add', 'github', remote);
  git(a.path, 'push', '--set-upstream', 'github', 'main:trunk');
  const b = await open(cloneWithGit(remote, '--origin=github'));
  for (const { path } of [a, b]) git(path, 'remote', 'add', 'origin', decoy);
  const check = () => {
    expect(allObjectsOf(decoy)).toBe('');
    for (const { path } of [a, b]) expect(git(path, 'rev-parse', '--abbrev-ref', '@{upstream}')).toBe('github/trunk');
  };
  return { remote, branch: 'trunk', a, b, check };
}

const HAS_REFTABLE = spawnSync('git', ['init', '--ref-format=reftable'], { cwd: folderWith() }).status === 0;

function wrapGit() {
  const folder = folderWith();
  writeFileSync(join(folder, 'git'), readFileSync(new URL('hide-refs.sh', import.meta.url)), { mode: 0o755 });
  vi.stubEnv('REAL_GIT', execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim());
  vi.stubEnv('PATH', `${folder}${delimiter}${process.env.PATH}`);
}

async function withReftable(files) {
  if (HAS_REFTABLE) vi.stubEnv('GIT_DEFAULT_REF_FORMAT', 'reftable');
  else wrapGit();
  const pair = await machines(files);
  for (const { path } of [pair.a, pair.b]) expect(read(path, '.git/HEAD')).toBe('ref: refs/heads/.invalid\n');
  return pair;
}

/**
 * Each takes the files of a vault, and gives the machines `a` and `b` with their `remote` and its `branch`. It may add
 * `beforePull`, which runs before `b` takes what `a` pushed, and a `check` of its own for the end.
 */
export const SET_UPS = {
  "git's defaults": machines,
  'autocrlf and safecrlf': withAutocrlf,
  'a filter that stores notes in binary': withFilter,
  sha256: withSha256,
  'a shallow clone': shallowByClone,
  'a clone made shallow by later fetches': shallowByFetch,
  'a linked worktree': inLinkedWorktree,
  'the vault as a submodule': asSubmodule,
  'a submodule inside the vault': aroundSubmodule,
  'another remote and branch name, and a decoy origin': withOtherNames,
  [HAS_REFTABLE ? 'real reftable' : 'reftable, imitated by a wrapper that hides the ref files']: withReftable,
};
