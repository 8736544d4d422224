import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { seeded } from '../../support/random.js';

const STEPS = 40;
// Few names, so that machines often pick the same one.
const NAMES = ['Alpha', 'alpha', 'Beta', 'Gamma', 'Café'];
const FOLDERS = ['notes', 'notes/deep'];
const SENTENCE = /Fact \d+ holds\./g;

const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
const read = (vault, path) => readFileSync(join(vault.path, path), 'utf8');
const notesOf = (vault) =>
  readdirSync(vault.path, { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /^notes\/.*\.md$/.test(path))
    .sort();

function write(vault, path, text) {
  mkdirSync(dirname(join(vault.path, path)), { recursive: true });
  writeFileSync(join(vault.path, path), text);
}

/** What a user may do. `wanted` holds every sentence that was written and not deliberately removed. */
function actionsFor(random, wanted, sync) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  let count = 0;
  const sentence = () => {
    const text = `Fact ${++count} holds.`;
    wanted.add(text);
    return text;
  };
  const body = () => `${sentence()}\n${sentence()}\n\n${sentence()}\n`;
  const forget = (text) => {
    for (const old of text.match(SENTENCE) ?? []) wanted.delete(old);
  };
  const freePath = (vault) => {
    const taken = notesOf(vault).map((path) => path.toLowerCase());
    const path = `${pick(FOLDERS)}/${pick(NAMES)}.md`;
    return taken.includes(path.toLowerCase()) ? path.replace('.md', ` n${++count}.md`) : path;
  };
  const changeLine = (vault, path, change) => {
    const text = read(vault, path);
    const old = pick(text.match(SENTENCE) ?? []);
    if (!old) return;
    const lines = change(old);
    if (!lines.includes(old)) forget(old);
    write(vault, path, text.replace(`${old}\n`, lines.map((line) => `${line}\n`).join('')));
  };
  const add = (vault) => vault.add({ title: pick(NAMES), body: body() });
  const reword = (vault, path) => changeLine(vault, path, () => [sentence()]);
  const actions = [
    add,
    (vault) => write(vault, freePath(vault), body()),
    (vault, path) => vault.edit(path, { append: sentence() }),
    (vault, path) => vault.edit(path, { set: { tags: [pick(['a', 'b', 'c'])], owner: pick(['Ann', 'Bo']) } }),
    (vault, path) => {
      forget(read(vault, path));
      return vault.edit(path, { replace: body() });
    },
    reword,
    reword,
    (vault, path) => changeLine(vault, path, (old) => [old, sentence()]),
    (vault, path) => changeLine(vault, path, () => []),
    (vault, path) => vault.move(path, freePath(vault)),
    (vault, path) => {
      const file = join(vault.path, freePath(vault));
      mkdirSync(dirname(file), { recursive: true });
      renameSync(join(vault.path, path), file);
    },
    (vault, path) => {
      forget(read(vault, path));
      return random() < 0.5 ? vault.remove(path) : rmSync(join(vault.path, path));
    },
    ...Array(4).fill(sync),
  ];
  const act = (vaults) => {
    const vault = pick(vaults);
    const [path, action] = [pick(notesOf(vault)), pick(actions)];
    return path ? action(vault, path) : add(vault);
  };
  return { add, act };
}

/** Three clones in the empty `folder` work at random, then sync. Returns what is wrong, and the number of conflicts. */
export async function simulate({ initVault, openVault }, folder, seed, steps = STEPS) {
  const remote = join(folder, 'remote.git');
  const wanted = new Set();
  let conflicts = 0;
  const sync = async (vault) => {
    // In so small a vault, a few deletions are most of it.
    conflicts += (await vault.sync({ accept: true })).conflicts.length;
  };
  const { add, act } = actionsFor(seeded(seed), wanted, sync);
  git(folder, 'init', '--bare', remote);
  const vaults = [await openVault((await initVault(join(folder, 'a'))).path)];
  try {
    git(vaults[0].path, 'remote', 'add', 'origin', remote);
    await add(vaults[0]);
    await add(vaults[0]);
    await sync(vaults[0]);
    for (const name of ['b', 'c'])
      vaults.push(await openVault((await initVault(join(folder, name), { from: remote })).path));
    for (let step = 0; step < steps; step++) await act(vaults);
    for (const vault of [...vaults, ...vaults.slice(0, 2)]) await sync(vault);
    return { problems: problemsOf(vaults, wanted), conflicts };
  } finally {
    await Promise.all(vaults.map((vault) => vault.close()));
  }
}

function problemsOf(vaults, wanted) {
  const texts = vaults.map((vault) =>
    notesOf(vault)
      .map((path) => `${path}\n${read(vault, path)}`)
      .join('\n'),
  );
  const heads = vaults.map(({ path }) => git(path, 'rev-parse', 'HEAD'));
  const ids = texts[0].match(/^id: .*$/gm) ?? [];
  return [
    (new Set(texts).size > 1 || new Set(heads).size > 1) && 'the clones differ',
    vaults.some(({ path }) => git(path, 'status', '--porcelain')) && 'files are uncommitted',
    /^(?:<{7}|={7}|>{7})/m.test(texts[0]) && 'a note holds markers',
    new Set(ids).size < ids.length && 'two notes have one id',
    ...[...wanted].map((sentence) => !texts[0].includes(sentence) && `lost: ${sentence}`),
  ].filter(Boolean);
}
