import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { openVault } from '../../../dist/library.js';
import { mean, ndcg, readSet, SETS, writeNotes } from '../data.js';
import { report } from '../measure.js';
import { buildLunr, buildMiniSearch } from '../peers.js';

const TARGETS = [0.705, 0.415, 0.825, 0.73];
const SIGNALS = 'passage proximity synonyms name links graph entities topic latent time intent memory'.split(' ');

const searchWith = (options) => (group) => async (text) =>
  (await group.vault.search(text, options)).hits.map(({ path }) => path);
const PEERS = {
  lunr: ({ notes }) => buildLunr(notes),
  MiniSearch: ({ notes }) => {
    const index = buildMiniSearch(notes);
    return (text) => index.search(text).map(({ id }) => id);
  },
};

async function reportOn(sets, name, prepare, { target, wanted = () => true } = {}) {
  const perSet = [];
  for (const groups of sets) {
    const scores = [];
    for (const group of groups) {
      const ask = prepare(group);
      for (const { text, gains } of group.questions.filter(wanted)) scores.push(ndcg(await ask(text), gains));
    }
    perSet.push(mean(scores));
  }
  const detail = perSet.map((score, at) => score.toFixed(3) + (target && score < TARGETS[at] ? '!' : ' ')).join(' ');
  report(name, mean(perSet), '', { atLeast: target, detail });
}

/** Every other question calls its judged hits useful. The figure is for the questions that gave no feedback. */
async function reportFeedback(sets) {
  const gaveNone = (_, at) => at % 2 === 1;
  await reportOn(sets, 'half of the questions, before feedback', searchWith({}), { wanted: gaveNone });
  for (const { vault, questions } of sets.flat()) {
    for (const { text, gains } of questions.filter((_, at) => at % 2 === 0)) {
      const { hits } = await vault.search(text);
      for (const { path } of hits.filter((hit) => gains[hit.path] > 0))
        await vault.feedback(path, 'useful', { query: text });
    }
  }
  await reportOn(sets, "the same, after the other half's", searchWith({}), { wanted: gaveNone });
}

export default async function ({ data, scratch }) {
  const sets = SETS.map((name) => readSet(data, name));
  for (const group of sets.flat()) group.vault = await openVault(writeNotes(join(scratch, group.name), group.notes));
  console.log(`  nDCG@10: the mean, then ${SETS.join(', ')}; ! is below that set's target`);
  for (const [name, prepare] of Object.entries(PEERS)) await reportOn(sets, name, prepare);
  await reportOn(sets, 'keyword', searchWith({ mode: 'keyword' }));
  await reportOn(sets, 'auto, before sheaf index has run', searchWith({}), { target: 0.67 });
  for (const { vault } of sets.flat()) await vault.index();
  await reportOn(sets, 'auto', searchWith({}), { target: 0.67 });
  for (const off of SIGNALS) await reportOn(sets, `auto without ${off}`, searchWith({ off }));
  await reportFeedback(sets);
  for (const { vault } of sets.flat()) {
    await vault.close();
    rmSync(vault.path, { recursive: true });
  }
}
