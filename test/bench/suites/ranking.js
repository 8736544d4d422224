import { join } from 'node:path';
import { openVault } from '../../../dist/library.js';
import { mean, ndcg, readSet, SETS, writeNotes } from '../data.js';
import { report } from '../measure.js';
import { buildMiniSearch } from '../peers.js';

const sheafIn = (options) => async (_, folder) => {
  const vault = await openVault(folder);
  return { ask: async (text) => (await vault.search(text, options)).hits.map(({ path }) => path), close: vault.close };
};

const SYSTEMS = {
  'Sheaf auto': sheafIn({}),
  'Sheaf keyword': sheafIn({ mode: 'keyword' }),
  MiniSearch: (notes) => {
    const index = buildMiniSearch(notes);
    return { ask: (text) => index.search(text).map(({ id }) => id) };
  },
};

export default async function ({ data, scratch }) {
  const sets = SETS.map((name) => readSet(data, name));
  for (const { name, notes } of sets.flat()) writeNotes(join(scratch, name), notes);
  console.log(`  nDCG@10: the mean, then ${SETS.join(', ')}`);
  for (const [system, prepare] of Object.entries(SYSTEMS)) {
    const perSet = [];
    for (const groups of sets) {
      const scores = [];
      for (const { name, notes, questions } of groups) {
        const { ask, close } = await prepare(notes, join(scratch, name));
        for (const { text, gains } of questions) scores.push(ndcg(await ask(text), gains));
        await close?.();
      }
      perSet.push(mean(scores));
    }
    const detail = perSet.map((score) => score.toFixed(3)).join('  ');
    report(system, mean(perSet), '', { atLeast: system === 'Sheaf auto' ? 0.645 : undefined, detail });
  }
}
