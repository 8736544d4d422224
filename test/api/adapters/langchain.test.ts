import { FakeListChatModel } from '@langchain/core/utils/testing';
import { BaseStore, MessagesAnnotation, START, StateGraph } from '@langchain/langgraph';
import { expect, test } from 'vitest';
import { sheafRetriever, sheafStore } from '../../../dist/langchain.js';
import { builtVault, pendingAuthors } from './support.ts';

const keys = (items) => items.map(({ key }) => key).sort();
const itemPaths = async (vault) => (await vault.list({ type: 'store-item' })).notes.map(({ path }) => path);

test('the retriever gives passages without private text', async () => {
  const retriever = sheafRetriever(await builtVault(), 'reader');
  expect(await retriever.invoke('When are deploys?')).toMatchObject([
    { pageContent: 'Deploys go out on Tuesday.', metadata: { path: 'Deploys.md' } },
  ]);
});

test('two graphs share a store, each as its own author', async () => {
  const vault = await builtVault();
  const run = (name, reply) =>
    new StateGraph(MessagesAnnotation)
      .addNode('think', async ({ messages }, { store }) => {
        const answer = await new FakeListChatModel({ responses: [reply] }).invoke(messages);
        await store.put(['team'], name, { text: answer.content });
        return { messages: [keys(await store.search(['team'], { query: 'canary' })).join()] };
      })
      .addEdge(START, 'think')
      .compile({ store: sheafStore(vault, name) })
      .invoke({ messages: ['Go'] });
  await run('planner', 'Use a\ncanary');
  expect((await run('coder', 'Lint first')).messages.at(-1).content).toBe('planner');
  expect(await pendingAuthors(vault)).toEqual(['coder', 'planner']);
});

test('values, namespaces and keys round-trip', async () => {
  const store = sheafStore(await builtVault(), 'agent');
  expect(store).toBeInstanceOf(BaseStore);
  const texts = [
    '',
    'a',
    'A',
    '../a.b:c/*',
    ' 1\n\n',
    '[[Soup]] 日本😀',
    '\0\r\n\ud800',
    '<!--\n```\n%%',
    'x'.repeat(400),
  ];
  const valueWith = (text) => ({ text, nested: [{ [text]: null }, 1.5, true, '2020-01-01'], private: true });
  for (const text of texts) await store.put(['n', text], text, {});
  for (const text of texts) await store.put(['n', text], text, valueWith(text));
  for (const text of texts) {
    const items = await store.search(['n', text]);
    expect(items.map(({ namespace, key, value }) => [namespace, key, value])).toEqual([
      [['n', text], text, valueWith(text)],
    ]);
    expect(await store.get(['n', text], text)).toEqual(items[0]);
  }
});

test('search and listNamespaces narrow and page', async () => {
  const store = sheafStore(await builtVault(), 'agent');
  await store.put(['users', 'ada'], 'a', { text: 'green tea', rank: 1 });
  await store.put(['users', 'ada'], 'b', { text: 'coffee', rank: 2 });
  await store.put(['users', 'adam'], 'c', { text: 'black tea', rank: 3 });
  expect(keys(await store.search(['users', 'ada']))).toEqual(['a', 'b']);
  expect(keys(await store.search([], { query: 'tea' }))).toEqual(['a', 'c']);
  expect(keys(await store.search([], { query: 'tea', filter: { rank: { $gt: 1 } }, limit: 1 }))).toEqual(['c']);
  expect(keys(await store.search([], { filter: { text: 'coffee' } }))).toEqual(['b']);
  expect(await store.search([], { offset: 2 })).toHaveLength(1);
  await expect(store.search([], { filter: { rank: { $near: 1 } } })).rejects.toThrow('no operator');
  expect(await store.listNamespaces({ maxDepth: 1 })).toEqual([['users']]);
  expect(await store.listNamespaces({ prefix: ['*'], suffix: ['adam'] })).toEqual([['users', 'adam']]);
});

test('one key is one note, and its changes and deletion go to review', async () => {
  const vault = await builtVault();
  const [one, two] = ['one', 'two'].map((name) => sheafStore(vault, name));
  await Promise.all([one.put(['n'], 'k', { v: 1 }), two.put(['n'], 'k', { v: 1 })]);
  const paths = await itemPaths(vault);
  expect(paths).toHaveLength(1);
  await vault.review.approve(paths);
  for (const change of [() => two.put(['n'], 'k', { v: 2 }), () => two.delete(['n'], 'k')]) {
    await change();
    expect((await one.get(['n'], 'k'))?.value.v).not.toBe(1);
    expect(await pendingAuthors(vault)).toEqual(['two']);
    await vault.review.reject(paths);
    expect((await one.get(['n'], 'k')).value).toEqual({ v: 1 });
  }
  await one.delete(['n'], 'k');
  await one.delete(['n'], 'k');
  expect(await one.listNamespaces()).toEqual([]);
  await one.put(['n'], 'k', { v: 3 });
  expect((await two.get(['n'], 'k')).value).toEqual({ v: 3 });
});

test('private items, secrets and, under strict review, pending items stay hidden', async () => {
  const vault = await builtVault();
  const store = sheafStore(vault, 'agent');
  const secret = `ghp_${'a1B2c3'.repeat(6)}`;
  await expect(store.put(['n'], secret, {})).rejects.toThrow('secret');
  await store.put(['n'], 'k', { text: secret });
  const [path] = await itemPaths(vault);
  expect((await vault.show(path)).body).not.toContain(secret);
  await vault.edit(path, { set: { private: true } });
  expect([await store.get(['n'], 'k'), await store.search([]), await store.listNamespaces()]).toEqual([null, [], []]);

  await vault.config({ review: 'strict' });
  for (const v of [1, 2]) await store.put(['n'], 'other', { v });
  expect(await store.get(['n'], 'other')).toBeNull();
  expect(await itemPaths(vault)).toHaveLength(2);
});
