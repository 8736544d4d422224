import { expect, test } from 'vitest';
import { sheaf } from '../support/cli.ts';
import { published } from '../support/published.ts';
import { folderWith, found, open, vaultWith } from '../support/vaults.ts';

const pathsOf = ({ hits }) => hits.map(({ path }) => path);

const LANGUAGES = {
  'it.md': "Il prezzo dell’energia sale. Scrivi un'email all'avvocato.",
  'fr.md': "On répare l’ascenseur jusqu’à lundi, lorsqu'Amélie revient.",
  'tr.md': "Toplantı İstanbul'da, sonra Ankara’ya gidiyoruz. Kitaplarımızı getir.",
  'de.md': 'Die Hausratversicherung zahlt. Herr Müller und Frau Schroeder kaufen eine Rechnung.',
  'unseen.md': 'Der Kranken\u00adwagen kam. Das Feuer&shy;werk begann im Caf&eacute;.',
  'ko.md': '책을 샀고 차가 고장났다.',
  'hi.md': 'ज़रूरी काम कल होगा। कमरा १०४ में।',
  'ar.md': 'قرأت الطالبات بالمكتبة ٢٠٢٤',
  'fa.md': 'من کتاب می\u200cخواهم',
  'pt.md': 'As declarações e os papéis chegaram.',
  'code.md': 'Files are UTF-8, and hashes SHA256, says a coworker.',
};

test('a word finds its other forms in any language, locally and at the edge', async () => {
  const { vault, index } = await published(LANGUAGES);
  const wanted = {
    'it.md': ['energia', 'avvocato', "dell'energia"],
    'fr.md': ['Amélie', 'amelie', 'ascenseurs'],
    'tr.md': ['istanbul', 'ANKARA', 'kitap'],
    'de.md': ['Versicherung', 'Versicherungen', 'Mueller', 'Schröder', 'Stromrechnung'],
    'unseen.md': ['Krankenwagen', 'Feuerwerk', 'cafe'],
    'ko.md': ['책', '차', '책이'],
    'hi.md': ['जरूरी', '104'],
    'ar.md': ['طالبة', 'مكتبه', '2024'],
    'fa.md': ['میخواهم', 'ميخواهم'],
    'pt.md': ['papel', 'declaração'],
    'code.md': ['utf8', 'SHA-256', 'co-worker'],
  };
  for (const [path, words] of Object.entries(wanted)) {
    for (const word of words) {
      for (const engine of [vault, index]) {
        const [hit] = (await engine.search(word)).hits;
        expect([word, hit?.path, hit?.highlights.length > 0]).toEqual([word, path, true]);
      }
    }
  }
});

test('the word itself ranks above any relative, however strong', async () => {
  const vault = await vaultWith({
    'Contrast.md': 'Contrast, contrast and more contrast.',
    'long.md': `One contract. ${'Other matters fill this page. '.repeat(200)}`,
  });
  const { hits, nearest } = await vault.search('contract', { explain: true });
  expect(hits.map(({ path, explain }) => [path, explain.relatives > 0])).toEqual([
    ['long.md', false],
    ['Contrast.md', true],
  ]);
  expect(nearest).toBeUndefined();
});

test('a word that no note has is replaced by its nearest, and that is said', async () => {
  const { vault, index } = await published({
    'a.md': 'Postgres keeps the orders.',
    'b.md': 'Callouts are boxes.',
    'c.md': 'John received it.',
  });
  for (const [typed, searched, path] of [
    ['postg', 'postgres', 'a.md'],
    ['postgress', 'postgres', 'a.md'],
    ['calouts', 'callouts', 'b.md'],
    ['kallouts', 'callouts', 'b.md'],
    ['Jon', 'john', 'c.md'],
    ['recieved', 'received', 'c.md'],
  ]) {
    for (const engine of [vault, index])
      expect(await engine.search(typed)).toMatchObject({ hits: [{ path }], nearest: [{ typed, searched }] });
  }
  for (const engine of [vault, index]) {
    expect((await engine.context('calouts')).nearest).toEqual([{ typed: 'calouts', searched: 'callouts' }]);
    expect(await engine.search('xylophone')).toEqual({ hits: [] });
  }
  for (const engine of [vault, index])
    expect((await engine.context('calouts')).text).toContain('No note has "calouts", so "callouts" was searched.');
  expect((await sheaf(['search', 'calouts', '--vault', vault.path])).stdout).toMatch(/^No note has "calouts"/);
});

test('no hidden word is named as the nearest, and a removal takes no relative', async () => {
  const folder = folderWith({
    'a.md': '---\nprivate: true\n---\nThe zeppelin plan.',
    'b.md': 'Open <private>marmalade</private> contrast.',
  });
  const agent = await open(folder, { agent: true });
  for (const word of ['zepelin', 'marmelade']) expect(await agent.search(word)).toEqual({ hits: [] });
  const { notes } = await (await open(folder)).removeMatching({ query: 'contract' });
  expect(notes).toEqual([]);
});

test('symbols and flags are terms, and an exclusion still excludes', async () => {
  const { vault, index } = await published({
    'Shell.md': 'Run `rm -rf build`, and then `ls -la`.',
    'Nulls.md': 'Use `??` for a fallback, a?.b for access and `->` in C. We run on .NET with C#.',
    'Fishing.md': 'A net is a net; mend the net.',
    'Engines.md': 'Build with MySQL.',
  });
  for (const [query, paths] of [
    ['rm -rf', ['Shell.md']],
    ['-rf', ['Shell.md']],
    ['what does rm -rf do', ['Shell.md']],
    ['what does -la mean?', ['Shell.md']],
    ['??', ['Nulls.md']],
    ['?.', ['Nulls.md']],
    ['->', ['Nulls.md']],
    ['.NET', ['Nulls.md', 'Fishing.md']],
    ['build -mysql', ['Shell.md']],
    ['how do we build -mysql', ['Shell.md']],
    ['rm -"rf"', []],
    ['"mend nets"', []],
    ['who will "mend nets"?', ['Fishing.md', 'Nulls.md']],
  ]) {
    for (const engine of [vault, index]) expect([query, pathsOf(await engine.search(query))]).toEqual([query, paths]);
  }
  expect((await vault.context('what does ?? mean in JavaScript')).notes).toMatchObject([{ path: 'Nulls.md' }]);
});

test("a new note's words are relatives at once, and a removed note's are not", async () => {
  const vault = await vaultWith({ 'a.md': 'Plain words.' });
  expect(await found(vault, 'zepelin')).toEqual([]);
  const { path } = await vault.add({ body: 'The zeppelin left.' });
  expect(await found(vault, 'zepelin')).toEqual([path]);
  await vault.remove(path);
  expect(await vault.search('zepelin')).toEqual({ hits: [] });
});

test.each(['good morning', 'wow', 'tell me a joke', 'is it going to snow', 'write a haiku about rain', 'nope'])(
  '"%s" is no slip for a word of the notes',
  async (prompt) => {
    const vault = await vaultWith({ 'a.md': 'Born now: a poke, a brain, and nopea. We know.' });
    expect((await vault.context(prompt)).text).toBe('');
  },
);
