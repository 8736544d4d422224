// A deployed index outlives the program that built it, so its hits, their order and their scores must not change.
import { call } from '../harness/library.js';
import { load } from '../harness/stage.js';
import { pathsOf, stored, storedJson, vault } from './restored.js';

const QUESTIONS = [
  ['postgres'],
  ['why did we choose postgres for row locks'],
  ['"row locks"'],
  ['postgres -ledger'],
  ['books'],
  ['closing'],
  ['closeLedgerById'],
  ['koln'],
  ['数据'],
  ['releasing'],
  ['p7a p399c shelf'],
  ['postgres', { tag: 'ops' }],
  ['postgres', { project: 'shop', type: 'decision' }],
  ['salaries'],
];
const { openIndex } = await load('./web');
const sources = { sharded: async (file) => storedJson(`index/${file}`), 'single-file': storedJson('single-file.json') };
for (const [form, source] of Object.entries(sources)) {
  const index = await openIndex(source);
  for (const [question, filter] of QUESTIONS) {
    await call(`the ${form} index: ${question}${filter ? ` in ${Object.values(filter)}` : ''}`, async () => {
      const { hits } = await index.search(question, filter);
      return hits.map(({ path, url, heading, score }) => ({ path, url, heading, score }));
    });
  }
  await call(`the ${form} index: whole hits`, () => index.search('row locks'));
  await call(`the ${form} index: context`, async () => (await index.context('postgres')).sources);
  await call(`the ${form} index: get`, () => index.get('Database'));
  await call(`the ${form} index: list`, () => index.list());
}
await call('the sharded index, searched beside a vault', async () => {
  const { hits } = await vault.search('p399c', { with: stored('index') });
  return pathsOf(hits);
});
