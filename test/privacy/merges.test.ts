import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeNoteTexts } from '../../lib/store/merge/note.ts';
import { exchange, twoMachines } from '../support/machines.ts';
import { open, read, vaultWith, writeFiles } from '../support/vaults.ts';

const merged = (base, first, second) => mergeNoteTexts('Note.md', base, first, second);
const BLOCK = 'Top\n\n%%\nOne.\nThe pin is 1234.\nThree.\n%%\n\nEnd\n';

test.each([
  [
    'a block is deleted while a line in it is edited',
    [BLOCK, 'Top\n\nEnd\n', BLOCK.replace('1234', '5678')],
    'Top\n\n<private>The pin is 5678</private>.\nEnd\n',
  ],
  [
    'a line is hidden while it is moved',
    ['Pin 1234\n\nA\nB\n', 'Pin <private>1234</private>\n\nA\nB\n', '\nA\nB\nPin 1234\n'],
    'Pin <private>1234</private>\n\nA\nB\nPin <private>1234</private>\n',
  ],
  [
    'two comments overlap',
    ['a\nb\nc\nd\n', '%%\na\nb\nc\n%%\nd\n', 'a\n%%\nb\nc\nd\n%%\n'],
    '%%\na\n%%\n<private>b</private>\n<private>c</private>\n%%\nd\n%%\n',
  ],
  [
    'one side lays open what the other left alone',
    ['Pin <private>1234</private>\n\nA\n', 'Pin 1234\n\nA\n', 'Pin <private>1234</private>\n\nB\n'],
    'Pin 1234\n\nB\n',
  ],
])('when %s, what either side hid stays hidden', (_, [base, one, other], expected) => {
  expect(merged(base, one, other).text).toBe(expected);
  expect(merged(base, other, one).text).toBe(expected);
});

test('a mark that one side lifts stays while the text that the other wrote under it waits', () => {
  const base = '---\nprivate: true\n---\nOld\n';
  const { text, alternative } = merged(base, '---\nprivate: false\n---\nOld\n', `${base}New\n`);
  expect([text, alternative]).toEqual([`${base}New\n`, '---\nprivate: false\n---\nOld\nNew\n']);
});

test('edits of the open text around a span merge as if there were none', () => {
  const lines = fc.array(fc.constantFrom('the cat', 'the dog', 'a cat', 'dog and cat', ''), { maxLength: 6 });
  const text = lines.map((open) => `Kept <private>the cat and dog</private>\n-\n${open.join('\n')}\n`);
  fc.assert(
    fc.property(text, text, text, (base, first, second) => {
      const asOpen = (note) => note.replaceAll('private>', 'b>');
      expect(asOpen(merged(base, first, second).text)).toBe(merged(...[base, first, second].map(asOpen)).text);
    }),
  );
});

test.each(['approve', 'merge'])('words that one machine hid outlive review %s of the other side', async (verdict) => {
  const machines = await twoMachines({ 'Note.md': 'Call 5551234 today.\n' });
  const hidden = { 'Note.md': 'Call <private>5551234</private> today.\n' };
  const { conflicts } = await exchange(machines, hidden, { 'Note.md': 'Call 5551234 tomorrow.\n' });
  const { a } = machines;
  expect(read(a.path, 'Note.md')).toBe(hidden['Note.md']);
  expect((await a.export()).content).not.toContain('5551234');
  await a.review[verdict]((await a.review.list()).notes[0].path);
  expect(conflicts).toHaveLength(1);
  expect(read(a.path, 'Note.md')).toContain('Call <private>5551234</private> tomorrow.\n');
  expect((await a.show('Note', { as: 'public' })).body).not.toContain('5551234');
});

test.each([
  [
    'The code is 4711.',
    'The code is <private>4711</private>.',
    'The code is 9 b.',
    'The code is <private>9 b</private>.',
  ],
  ['工资五万元。', '工资<private>五万元</private>。', '工资六万元。', '工资<private>六万元</private>。'],
  ['工资五万元。', '工资<private>五万元</private>。', '工资十五万元。', '工资<private>十五万元</private>。'],
  ['Pin 1 now', 'Pin %%2%% today', 'Pin 3 now', 'Pin <private>3 now</private>'],
  ['Pin 1', 'Pin <private>1</private>', 'Pin 2\nNew text', 'Pin <private>2</private>\nNew text'],
  ['Meet at noon', 'Meet at noon <private>Ann</private>', 'Meet at one', 'Meet at one'],
  ['Pin 1 noon', 'Pin <private>1</private> noon', 'Pin 1 two', 'Pin <private>1</private> two'],
  [
    '---\npin: 1\n---',
    '---\npin: <private>1</private>\n---',
    '---\npin: 2\n---',
    '---\npin: <private>2</private>\n---',
  ],
])('where %j became %j, the other side %j waits as %j', (...texts) => {
  const [base, hiding, editing, expected] = texts.map((text) => `${text}\n`);
  expect(merged(base, hiding, editing)).toMatchObject({ text: hiding, alternative: expected });
  expect(merged(base, editing, hiding)).toMatchObject({ text: hiding, alternative: expected });
});

test('a new value of a word that the other side hid is open in neither result', () => {
  const words = fc.uniqueArray(fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f', '\ng', '\n\nh'), { maxLength: 5 });
  fc.assert(
    fc.property(words, fc.nat(5), fc.boolean(), (open, at, isFirst) => {
      const saying = (value) => `Top ${open.toSpliced(at, 0, value).join(' ')}\n`;
      const sides = [saying('<private>4711</private>'), saying('walrus')];
      const { text, alternative } = merged(saying('4711'), ...(isFirst ? sides : sides.reverse()));
      expect([text, alternative]).toEqual([saying('<private>4711</private>'), saying('<private>walrus</private>')]);
    }),
    { seed: 1 },
  );
});

test.each(['approve', 'merge'])('the new value of a hidden secret outlives review %s hidden', async (verdict) => {
  const machines = await twoMachines({ 'Note.md': 'The code is 4711.\n' });
  await exchange(
    machines,
    { 'Note.md': 'The code is <private>4711</private>.\n' },
    { 'Note.md': 'The code is walrus.\n' },
  );
  const { a } = machines;
  await a.review[verdict]((await a.review.list()).notes[0].path);
  expect(read(a.path, 'Note.md')).toContain('The code is <private>walrus</private>.\n');
  expect((await a.show('Note', { as: 'public' })).body).not.toMatch(/walrus|4711/);
});

const LESSON = `${'Run the migration on a copy first, and compare the row counts of every table before you go on. '.repeat(2)}
Then lock the old schema, wait for the replicas to catch up, switch the readers over, and watch the error rate for an hour.\n`;

test('tidy moves a span whole, and merges no draft into a published note', async () => {
  const span = '<private>\nFirst walrus.\n\nSecond walrus.\n</private>\n';
  const vault = await vaultWith({
    'A.md': LESSON,
    'Bb.md': `${LESSON}\n${span}`,
    'Cc.md': `---\ndraft: true\n---\n${LESSON}\nSeal.\n`,
  });
  expect((await vault.tidy({ apply: true })).proposals).toMatchObject([{ paths: ['A.md', 'Bb.md'] }]);
  await vault.review.approve({});
  expect(read(vault.path, 'A.md')).toContain(`${LESSON}\n${span}`);
});

test('a lesson takes the strictest mark that its sources have, when it is proposed and when it is approved', async () => {
  const vault = await vaultWith({
    'projects/a/One.md': `---\ndraft: true\n---\n${LESSON}`,
    'projects/b/Two.md': LESSON,
  });
  const [path] = (await vault.tidy({ apply: true })).paths;
  expect((await vault.show(path)).frontmatter.publish).toBe(false);
  writeFiles(vault.path, { 'projects/b/Two.md': `---\nprivate: true\n---\n${LESSON}` });
  await vault.review.approve(path);
  expect((await vault.show(path)).frontmatter.private).toBe(true);
});

test('review merge gives its target the mark of what it takes in', async () => {
  const vault = await vaultWith({ 'Open.md': 'Text\n', 'Idea.md': '---\nreview: pending\ndraft: true\n---\nSoon\n' });
  await vault.review.merge('Idea', 'Open');
  expect(read(vault.path, 'Open.md')).toBe('---\npublish: false\n---\nText\n\nSoon\n');
});

test("rejecting an agent's change keeps what the user has hidden since, and a restore warns", async () => {
  const vault = await vaultWith({ 'Note.md': 'The pin is 1234.\n' });
  await (await open(vault.path, { agent: true })).edit('Note', { append: 'A guess.' });
  writeFiles(vault.path, { 'Note.md': read(vault.path, 'Note.md').replace('1234', '<private>1234</private>') });
  await vault.review.reject('Note');
  expect(read(vault.path, 'Note.md')).toBe('The pin is <private>1234</private>.\n');
  expect((await vault.restore('Note', 'HEAD~3')).warnings).toEqual([expect.stringContaining('was hiding')]);
});
