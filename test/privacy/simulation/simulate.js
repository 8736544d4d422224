import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { initVault } from '../../../lib/api/sheaf.ts';
import { vaultOf } from '../../../lib/api/vault.ts';
import { mergeFile } from '../../../lib/store/merge/file.ts';
import { Store } from '../../../lib/store/store.ts';
import { removeFolder } from '../../../lib/store/system/files.ts';
import { diceFor } from '../../support/random.js';
import { marked, randomEdits, wrapped } from './edits.js';
import * as exits from './exits.js';
import { Markers, REACH } from './markers.js';
import { startRemoteModel } from './model.js';
import { randomNotes, TOPIC } from './notes.js';

// Real git and a model take several times as long as all the rest, so only some seeds have them.
const usesGit = (seed) => seed % 20 === 1 || seed % 100 === 2;
const usesModel = (seed) => seed % 7 === 2;
const usesTraces = (seed) => seed % 8 === 4;

const git = (cwd, ...args) => execFileSync('git', args, { cwd, stdio: 'pipe', encoding: 'utf8' }).trim();

function writeAll(folder, files) {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

async function using(folder, work) {
  const vault = vaultOf(new Store(folder));
  return work(vault).finally(vault.close);
}

/** Two machines edit the notes, and sync. Gives the revisions from before anything was hidden. */
async function mergeBySync(root, scratch, edited) {
  const [remote, other] = [join(scratch, 'remote.git'), join(scratch, 'other')];
  git(scratch, 'init', '--bare', remote);
  // With plain git, since Sheaf would hold back the notes that have a credential.
  git(root, 'init');
  git(root, 'add', '--all');
  git(root, 'commit', '--message', 'Start');
  git(root, 'remote', 'add', 'origin', remote);
  await using(root, (vault) => vault.sync());
  const first = git(root, 'rev-parse', 'HEAD');
  await initVault(other, { from: remote });
  for (const [side, folder] of [other, root].entries()) {
    writeAll(
      folder,
      edited.map(({ path, sides }) => [path, sides[side]]),
    );
    await using(folder, (vault) => vault.sync());
  }
  return [first, 'HEAD^1', 'HEAD~2'];
}

function mergeInPlace(root, edited) {
  for (const { path, base, sides } of edited) {
    const { bytes, copies } = mergeFile(path, Buffer.from(base), sides.map(Buffer.from), '');
    writeAll(root, [[path, bytes], ...copies]);
  }
  return ['HEAD'];
}

/** Tidies, hides a little more while the proposals wait, and then settles the whole queue. */
async function tidyAndReview(vault, { dice, markers, paths, withModel }) {
  await vault.tidy({ apply: true, model: withModel });
  for (const { path } of withModel ? (await vault.session.list()).sessions : [])
    await vault.session.distill(path).catch(refusal);
  const file = join(vault.path, dice.pick(paths));
  // A model has been given these words by now, and no later mark can call them back.
  if (!withModel && existsSync(file))
    writeFileSync(file, dice.pick([marked, wrapped])(readFileSync(file, 'utf8'), dice, markers));
  const { notes } = await vault.review.list();
  for (const { path, reason, type } of notes) {
    const into = reason === 'conflict' ? undefined : dice.pick(paths);
    const merges = type !== 'proposal' && dice.chance(0.4);
    await (merges ? vault.review.merge(path, into) : vault.review.approve(path)).catch(refusal);
  }
  return notes.length;
}

/** Traces whose failure recurs, one of them private, and a remark. The open ones use notes that may be hidden. */
async function traceAndRemark(vault, { dice, markers, paths }) {
  const hidden = () => markers.next(REACH.owner);
  const runs = { 'open-run': '', 'other-run': '', 'hidden-run': hidden() };
  for (const [id, word] of Object.entries(runs)) {
    const run = (command, error) => ({ name: 'bash', arguments: { command }, error });
    const error = `The ${TOPIC} refused ${word} <private>${hidden()}</private>`;
    const steps = [run('make berth', error), run(`moor ${word}`), run('make berth')];
    const { path } = await vault.session.record({ id, intent: `Moor ${word}`, steps, notes: [dice.pick(paths)] });
    if (word) await vault.edit(path, { set: { private: true } });
  }
  await vault.feedback(dice.pick(paths), 'useful', { remark: hidden() }).catch(refusal);
}

/** Sheaf may refuse a step, such as an edit of broken frontmatter. It may not fail. */
function refusal(error) {
  if (!error.code || error.code === 'internal') throw error;
}

/**
 * Builds a random vault with marker words in every kind of hidden place, merges, tidies and approves at random, and then
 * looks for those words in every exit. `folder` must be empty.
 */
export async function simulateSeed(folder, seed) {
  const [dice, markers, root] = [diceFor(seed), new Markers(), join(folder, 'vault')];
  Object.assign(process.env, { SHEAF_CACHE_DIR: join(folder, 'cache'), SHEAF_CONFIG_DIR: join(folder, 'config') });
  const files = Object.entries(randomNotes(dice, markers));
  const paths = files.map(([path]) => path);
  const [witness, said, kept] = [REACH.public, REACH.agent, REACH.owner].map((reach) => markers.next(reach));
  const settings = 'format: 1\npublish:\n  exclude: excluded\nsessions:\n  excerpts: true\n';
  writeAll(root, [
    ...files,
    ['sheaf.yaml', settings],
    ['sessions/Talk.md', `---\ntype: session\n---\n## Outcome\n\nThe ${TOPIC} ${said} <private>${kept}</private>.\n`],
    ['Witness.md', `A lighthouse is called ${witness}.\n`],
  ]);
  const edited = files
    .filter(([, text]) => !text.includes('\r') && dice.chance(0.5))
    .map(([path, base]) => ({ path, base, sides: randomEdits(base, dice, markers) }));
  const revisions = usesGit(seed) ? await mergeBySync(root, folder, edited) : mergeInPlace(root, edited);

  const warnings = [];
  const store = new Store(root);
  const agentStore = new Store(root, { agent: true, actor: 'bot', onWarning: (warning) => warnings.push(warning) });
  const model = usesModel(seed) ? await startRemoteModel(markers) : undefined;
  const result = { problems: [], outputs: 0, worked: new Set() };
  const inspect = ({ exit, reach, input, output, worked }) => {
    const asked = markers.in(JSON.stringify(input ?? ''));
    const leaked = markers.in(output).filter((word) => markers.reaches.get(word) < reach && !asked.includes(word));
    if (leaked.length > 0) result.problems.push(`${exit} ${JSON.stringify(input ?? '')} gave ${leaked.join(', ')}`);
    if (/^(?:build|export)/.test(exit) && !output.includes(witness)) result.problems.push(`${exit} lost open text`);
    if (worked) result.worked.add(exit);
    result.outputs++;
  };
  try {
    const vault = vaultOf(store);
    if (usesTraces(seed)) await traceAndRemark(vault, { dice, markers, paths });
    result.approvals = await tidyAndReview(vault, { dice, markers, paths, withModel: Boolean(model) });
    if (model) await vault.index();
    // A misspelt word asks for a suggestion, and is no marker that an answer might echo.
    const misspelt = markers.below(REACH.agent).map((word) => `${word.slice(0, -1)}z`);
    const pools = {
      names: paths.filter((path) => markers.in(path).length === 0).concat('Plan', 'Dock', 'Talk', 'Talk'),
      words: [TOPIC, `${TOPIC} plan`, `${TOPIC} log`, 'second line', 'berth', dice.pick(misspelt) ?? TOPIC],
      revisions,
    };
    const world = { store, agentStore, warnings, dice, pools, scratch: folder, hasGit: usesGit(seed) };
    for (const exit of [exits.build, exits.exports, exits.hooks, exits.tools, exits.routes, exits.methods])
      for await (const given of exit(world)) inspect(given);
    // Agents have written by now, and the user approves that too.
    await vault.review.approve({}).catch(refusal);
    for await (const given of exits.build(world)) inspect({ ...given, exit: 'a later build' });
    for (const output of model?.received ?? []) inspect({ exit: 'model', reach: REACH.agent, output, worked: true });
  } finally {
    model?.stop();
    await Promise.all([store.close(), agentStore.close()]);
    if (!usesGit(seed)) removeFolder(store.stateFolder());
  }
  return { ...result, worked: [...result.worked], secrets: markers.below(REACH.public).length };
}
