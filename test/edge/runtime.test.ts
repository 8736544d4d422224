import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { vaultOf } from '../../lib/api/vault.ts';
import { estimateTokens } from '../../lib/engine/text/budget.ts';
import { compile } from '../../lib/publish/build/compile.ts';
import { indexFiles } from '../../lib/publish/build/index-files.ts';
import { cardOf } from '../../lib/publish/build/urls.ts';
import { Store } from '../../lib/store/store.ts';
import { openIndex } from '../../web/search/index.ts';
import { filesOf, published } from '../support/published.ts';
import { folderWith } from '../support/vaults.ts';

const NOTES = {
  'db.md':
    '---\nid: n1\ntitle: Database\ntype: decision\ntags: [db/sql]\ncreated: 2001-01-01\n---\nIntro.\n\n## Why\nPostgres has row locks. A constructor and __proto__.\n',
  'projects/shop/queue.md': `---\ncreated: ${new Date().toISOString()}\n---\nThe queue uses locks, among quite a few other things that it needs to work well at night.\n`,
  'empty.md': '',
};
const pathsOf = ({ hits }) => hits.map((hit) => hit.path);

test('the order, scores and snippets are those of keyword search, across shard boundaries', async () => {
  const words = [
    'red',
    'green',
    'running',
    'runs',
    'the',
    'user_id',
    'getUser',
    '检索库',
    'заметки',
    'constructor',
    '🐘',
    'contract',
    'contrast',
    'subcontractor',
    '??',
    'rm -rf',
  ];
  const text = fc.array(fc.constantFrom(...words, '\n## red head\n', '%%green%%', '#tag', 'blue '.repeat(150)), {
    maxLength: 14,
  });
  const note = fc.tuple(fc.constantFrom('', '---\ntitle: Red runs\naliases: [green]\nowner: user\n---\n'), text);
  const query = fc.array(
    fc.constantFrom(
      ...words,
      'ru*',
      '"red green"',
      '-runs',
      '-gr*',
      '"the red"',
      'absent',
      'tag',
      'grean',
      'contrct',
      'tractor',
    ),
    { minLength: 1, maxLength: 4 },
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(note, { maxLength: 70, size: 'max' }),
      fc.array(query, { minLength: 10, maxLength: 10 }),
      async (notes, queries) => {
        const store = new Store(
          folderWith(
            Object.fromEntries(notes.map(([head, body], n) => [`${'aZ'[n % 2]}/${n}.md`, head + body.join(' ')])),
          ),
        );
        const { publication, terms } = await compile(store, { isOutput: () => false, copies: () => false });
        const cards = publication.notes.map((one) => cardOf(one, {}));
        const files = new Map(indexFiles({ title: '' }, publication.notes, terms, cards, { terms: 60, passages: 500 }));
        const index = await openIndex(async (name) => JSON.parse(files.get(name)), { cacheBytes: 3000 });
        const vault = vaultOf(store);
        for (const parts of queries) {
          const options = { limit: 50, mode: 'keyword' };
          const answers = await Promise.all([index, vault].map((engine) => engine.search(parts.join(' '), options)));
          const [edge, local] = answers.map(({ hits }) => hits.map(({ path, score }) => [path, score]));
          expect(edge).toEqual(local);
        }
        await vault.close();
      },
    ),
    { numRuns: 25 },
  );
});

test('hits carry the passage, and filters, recency, get and list work', async () => {
  const { index } = await published(NOTES);
  expect((await index.search('postgres')).hits).toMatchObject([
    { title: 'Database', heading: 'Why', url: 'db#why', text: expect.stringContaining('row locks') },
  ]);
  for (const word of ['constructor', '__proto__']) expect(pathsOf(await index.search(word))).toEqual(['db.md']);
  expect(pathsOf(await index.search('toString valueOf'))).toEqual([]);
  expect(pathsOf(await index.search('locks'))).toEqual(['db.md', 'projects/shop/queue.md']);
  expect(pathsOf(await index.search('locks', { recency: true }))).toEqual(['projects/shop/queue.md', 'db.md']);
  for (const filter of [{ tag: 'db' }, { type: 'decision' }])
    expect(pathsOf(await index.search('locks', filter))).toEqual(['db.md']);
  for (const filter of [{ project: 'shop' }, { path: 'projects/' }])
    expect(pathsOf(await index.search('locks', { ...filter, limit: 1 }))).toEqual(['projects/shop/queue.md']);
  for (const name of ['db.md', 'db', 'n1', 'database'])
    expect((await index.get(name)).text).toBe(NOTES['db.md'].split('---\n')[2]);
  expect(await index.get('empty')).toMatchObject({ text: '' });
  expect(await index.get('nothing')).toBeUndefined();
  expect(await index.list({ offset: 1, limit: 1 })).toMatchObject({ total: 3, notes: [{ path: 'empty.md' }] });
});

test('context numbers its sources, quotes their text and keeps to any budget', async () => {
  const { index } = await published(NOTES);
  const { text, sources } = await index.context('postgres locks');
  expect(text).toMatch(/^\[1\] Database › Why \(db#why\)\n> Postgres has row locks.*\n\n\[2\] queue/);
  expect(sources.map(({ number, path }) => [number, path])).toEqual([
    [1, 'db.md'],
    [2, 'projects/shop/queue.md'],
  ]);
  for (let budget = 0; budget < 80; budget += 3)
    expect(estimateTokens((await index.context('locks', { budget })).text)).toBeLessThanOrEqual(budget);
  expect(await index.context('xylophone')).toEqual({ text: '', tokens: 0, sources: [] });
});

test.each([
  ['terms', () => Promise.reject(new Error('gone')), 'io'],
  ['terms', () => undefined, 'io'],
  ['terms', () => ({}), 'invalid'],
  ['passages', () => [], 'invalid'],
  ['passages', () => [{ note: 0, first: 0 }], 'invalid'],
])('a bad %s shard is named, and not cached', async (kind, answer, code) => {
  const load = filesOf((await published(NOTES)).out);
  const requests = [];
  let isBroken = true;
  const index = await openIndex(async (name) =>
    requests.push(name) && isBroken && name.startsWith(kind) ? answer() : load(name),
  );
  await expect(index.search('postgres')).rejects.toMatchObject({ code, message: expect.stringContaining(`${kind}/`) });
  isBroken = false;
  expect(pathsOf(await index.search('postgres'))).toEqual(['db.md']);
  requests.length = 0;
  await index.search('postgres');
  expect(requests).toEqual([]);
});

test('a newer format is refused', async () => {
  await expect(openIndex({ format: 3 })).rejects.toThrow(/format 3/);
});

test('the built runtime imports nothing, and opens an index by its URL', async () => {
  expect(readFileSync('dist/web.js', 'utf8')).not.toMatch(/\bimport\b|require\(|\beval\(|new Function|WebAssembly/);
  const { out } = await published(NOTES);
  const server = createServer((request, response) =>
    response.end(readFileSync(join(out, request.url.replace('/kb/', '')))),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const runtime = await import('../../dist/web.js');
  expect(Object.keys(runtime).sort()).toEqual(['SheafError', 'openIndex']);
  const index = await runtime.openIndex(`http://127.0.0.1:${server.address().port}/kb/`);
  expect(pathsOf(await index.search('postgres'))).toEqual(['db.md']);
});

test('words that thousands of notes have score alike too, and only a phrase loads their places', async () => {
  const common = ['alpha', 'beta', 'gamma', 'delta'];
  const bodyOf = (n) => [
    ...common.slice(n % 4),
    `rare${'xyz'[n % 3]}`,
    ...common.slice(0, n % 4),
    'beta '.repeat(n % 5),
  ];
  const notes = Array.from({ length: 1600 }, (_, n) => [`${n}.md`, bodyOf(n).join(' ')]);
  const { vault, out } = await published(Object.fromEntries(notes));
  const requestsFor = async (query) => {
    const names = [];
    const index = await openIndex((name) => names.push(name) && filesOf(out)(name));
    const answers = await Promise.all([index, vault].map((engine) => engine.search(query, { mode: 'keyword' })));
    const [edge, local] = answers.map(({ hits }) => hits.map(({ path, score }) => [path, score]));
    expect([edge.length, edge]).toEqual([10, local]);
    return names.filter((name) => name.startsWith('lists/')).length;
  };
  expect(await requestsFor('alpha beta gamma delta')).toBe(6);
  expect(await requestsFor('"alpha beta gamma delta"')).toBe(8);
});

test('the warm-up runs the very runtime that answers, and changes no answer', async () => {
  expect(readFileSync('dist/web-warm-up.js', 'utf8').match(/from"[^"]+"/g)).toEqual(['from"./web.js"']);
  const { out } = await published(NOTES);
  const runtime = await import('../../dist/web.js');
  const answer = async () => (await runtime.openIndex(filesOf(out))).context('how long is a postgres backup kept');
  const before = await answer();
  await (await import('../../dist/web-warm-up.js')).warmUp();
  expect([await answer(), before.sources.length > 0]).toEqual([before, true]);
});

test('a small context still has a part of a long sentence, and a name in any script', async () => {
  const name = 'ขีดจำกัดของพื้นที่เก็บข้อมูลสำหรับแผนต่างๆ';
  const { out } = await published({ [`${name}.md`]: `${'lorem ipsum '.repeat(40)}otter ${'dolor sit '.repeat(30)}` });
  const { text, tokens, sources } = await (await openIndex(filesOf(out))).context('otter', { budget: 150 });
  expect(text).toMatch(new RegExp(`\\(.*${name}.*\\)\\n> ….*otter dolor.*…$`));
  expect([tokens <= 150, sources[0].url]).toEqual([true, expect.stringContaining(encodeURI(name))]);
});
