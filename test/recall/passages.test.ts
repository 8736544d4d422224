import { expect, test } from 'vitest';
import { note, pathsOf } from '../support/agents.ts';
import { sheaf } from '../support/cli.ts';
import { published } from '../support/published.ts';
import { folderWith, open } from '../support/vaults.ts';

const filler = (topic) => `The ${topic} chapter has routine matters in it. `.repeat(8);
const HANDBOOK = [
  `## Alpha\n${filler('first')}`,
  `## Backups\nBackups run nightly. ${filler('second')}`,
  `## Storage\nBackups are stored in Oslo. ${filler('third')}`,
  `## Delta\n${filler('fourth')}`,
  `## Restoring\nRestore backups with the restore tool. ${filler('fifth')}`,
].join('\n\n');

test('a context has several passages of a note under one source, in reading order, with neighbours joined', async () => {
  const { vault, index } = await published({ 'Handbook.md': HANDBOOK, 'Other.md': 'Lunch is at noon.' });
  for (const engine of [vault, index]) {
    const { text, notes, sources } = await engine.context('how to restore backups', { budget: 1500 });
    expect((notes ?? sources).map(({ path }) => path)).toEqual(['Handbook.md']);
    expect(text).toMatch(/run nightly[^…]*stored in Oslo[^…]*\n> …\n> ## Restoring\n> Restore backups/);
    expect(text).not.toMatch(/first|fourth/);
    const tight = await engine.context('how to restore backups', { budget: 130 });
    expect(tight.text).toContain('Restore backups with the restore tool.');
    expect(tight.tokens).toBeLessThanOrEqual(130);
    expect((await engine.search('backups')).hits).toHaveLength(1);
  }
});

test("show jumps to a hit's passage, by its number or its line", async () => {
  const root = folderWith({ 'Handbook.md': note({ title: 'Handbook' }, `${HANDBOOK} <private>vault 7</private>`) });
  const vault = await open(root);
  const [{ path, line, passage }] = (await vault.search('oslo')).hits;
  const { body } = await vault.show(path, { passage });
  expect(body).toMatch(/^## Storage\nBackups are stored in Oslo[^#]*$/);
  expect((await sheaf(['show', `${path}:${line}`, '--vault', root, '--json'])).json.body).toBe(body);
  expect((await vault.show(path, { passage: 5, as: 'agent' })).body).not.toContain('vault 7');
  await expect(vault.show(path, { passage: 9 })).rejects.toThrow('has no passage 9');
  await expect(vault.show(`${path}:900`)).rejects.toThrow('has no line 900');
});

test.each([
  [
    'do production deploys need approvals',
    'Deploys to the production cluster need two approvals from the platform team.',
    'Deploys to the production cluster no longer need two approvals from the platform team.',
  ],
  [
    'api rate limit',
    'The public API has a rate limit of 100 requests a minute for each token.',
    'The public API has a rate limit of 500 requests a minute for each token.',
  ],
  [
    'who reviews billing changes',
    'Every change to the billing service gets its review from Ada before the weekly release.',
    'Every change to the billing service gets its review from Grace before the weekly release.',
  ],
  [
    'Freigabe Produktion',
    'Ein Deploy in die Produktion braucht die Freigabe des Teams nicht.',
    'Ein Deploy in die Produktion braucht die Freigabe des Teams.',
  ],
])('"%s" gives the correction first, and both dates', async (question, before, after) => {
  const { vault, index } = await published({
    'a.md': note({ created: '2026-03-01' }, before),
    'b.md': note({ created: '2026-04-01' }, after),
  });
  const pack = await vault.context(question);
  expect(pack.notes).toMatchObject([
    { path: 'b.md', labels: [] },
    { path: 'a.md', labels: ['a newer note differs'] },
  ]);
  for (const { text } of [pack, await index.context(question)])
    expect(text).toMatch(/\[1\] b.*2026-04-01.*\[2\] a.*2026-03-01/s);
  for (let budget = 60; budget < 160; budget += 10)
    expect(pathsOf(await vault.context(question, { budget }))).not.toEqual(['a.md']);
});

test('of two notes that say the same, the newer stays', async () => {
  const vault = await open(
    folderWith({
      'a.md': note({ created: '2026-03-01' }, 'We chose row locks for the job queue since workers poll it often.'),
      'b.md': note(
        { created: '2026-04-01' },
        'We chose row locks for the job queue since workers poll it often, thankfully.',
      ),
    }),
  );
  expect(pathsOf(await vault.context('job queue locks'))).toEqual(['b.md']);
});

test('the frame constrain keeps its instruction when nothing matches', async () => {
  const vault = await open(folderWith({ 'a.md': 'Lunch is at noon.' }));
  const { text, notes, request } = await vault.context('kafka', { frame: 'constrain', as: 'openai' });
  expect(text).toMatch(/Answer only from them.*The vault has no note on this question/s);
  expect([notes, request.messages[0].content]).toEqual([[], text]);
  expect(await vault.ask('kafka')).toMatchObject({ found: false });
});

const dated = (older, newer) => ({
  'a.md': note({ created: '2026-03-01' }, older),
  'b.md': note({ created: '2026-04-01' }, newer),
});

test.each([
  [
    'is Ingrid allergic to peanuts',
    'Ingrid is allergic to X and must never be served any at dinner.',
    'peanuts',
    'kiwi',
  ],
  [
    'where does the orders service keep data',
    'The X service of the web shop keeps its data in one cluster.',
    'orders',
    'tax',
  ],
  [
    'staging database host',
    'The X in the shared network.',
    'staging database host is 10.0.0.5',
    'test database host is 10.0.0.6',
  ],
])('"%s" leads with its own note, though a newer one reads alike', async (question, sentence, asked, other) => {
  const { vault, index } = await published(dated(sentence.replace('X', asked), sentence.replace('X', other)));
  for (const engine of [vault, index]) {
    const { text, notes, sources } = await engine.context(question);
    expect((notes ?? sources)[0].path).toBe('a.md');
    expect(text).not.toContain('newer');
  }
});

test.each([
  ['session cache', 'The session cache of the web shop runs on X behind the load balancer.', 'redis', 'valkey'],
  ['ステージング環境', 'ステージング環境は週末に利用できX。', 'ます', 'ません'],
  ['eski sunucu', 'Eski sunucu hafta sonu yedekleme işleri için ekip tarafından X.', 'kullanılır', 'kullanılmaz'],
])('"%s" keeps both notes, where no capital or word marks the change', async (question, sentence, before, after) => {
  const vault = await open(folderWith(dated(sentence.replace('X', before), sentence.replace('X', after))));
  expect(pathsOf(await vault.context(question))).toEqual(['b.md', 'a.md']);
});

test('a correction inside another note comes first at any budget, unless the question is about the time before', async () => {
  const rule = 'Production deploys need two approvals from the platform team.';
  const { vault, index } = await published(
    dated(rule, `${filler('sync')}\n\n${rule.replace('need', 'no longer need')}`),
  );
  for (const engine of [vault, index]) {
    const ask = async (budget) => (await engine.context('do production deploys need approvals', { budget })).text;
    expect(await ask(600)).toMatch(/no longer.*a newer note differs/s);
    for (let budget = 20; budget < 250; budget += 10) expect(await ask(budget)).toMatch(/^$|no longer/);
  }
  expect((await vault.context('production deploys approvals in March 2026')).notes).toMatchObject([
    { path: 'a.md' },
    { path: 'b.md', labels: ['later than the time asked about'] },
  ]);
});

test('hidden text leaves no run of blanks in a pack or a passage', async () => {
  const vault = await open(
    folderWith({ 'a.md': `Llamas <private>${'secret '.repeat(40)}\n${'more '.repeat(9)}</private> sleep.` }),
  );
  for (const text of [(await vault.context('llamas')).text, (await vault.show('a', { passage: 1 })).body])
    expect(text).not.toMatch(/\S {3}/);
});
