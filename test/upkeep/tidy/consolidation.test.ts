import { expect, test } from 'vitest';
import { read, vaultWith } from '../../support/vaults.ts';
import { daysAgo, note, proposed, TEXT } from './notes.ts';

async function approved(vault) {
  const { paths } = await vault.tidy({ apply: true });
  await vault.review.approve(paths);
  expect(await proposed(vault)).toEqual([]);
  return read(vault.path, paths[0]);
}

test('old conversations roll up by project and month', async () => {
  const session = (created, project) => note({ type: 'session', created, project }, '## Outcome\n\nIt works.');
  const vault = await vaultWith({
    'a.md': session('2020-03-10'),
    'b.md': session('2020-03-20'),
    'c.md': session('2020-03-11', 'shop'),
    'd.md': session('2020-04-10'),
    'e.md': session(daysAgo(1)),
    'f.md': session(daysAgo(1)),
  });
  expect(await proposed(vault)).toEqual([['digest', 'a.md', 'b.md']]);
  const digest = await approved(vault);
  expect(digest).toContain('- 2020-03-10 [[a]] a: It works.');
  expect(digest).not.toContain('project:');
  expect(read(vault.path, 'a.md')).toContain('status: superseded');
});

test('a lesson of several projects becomes one global note', async () => {
  const lesson = (project) => note({ type: 'caveat', project }, TEXT);
  const vault = await vaultWith({ 'A.md': lesson('shop'), 'B.md': lesson('blog') });
  expect(await proposed(vault)).toEqual([['lesson', 'A.md', 'B.md']]);
  const global = await approved(vault);
  expect(global).toContain(TEXT);
  expect(global).not.toContain('project:');
});

test('steps that succeeded twice become a procedure', async () => {
  const vault = await vaultWith({
    'Release.md': 'First bump the version, then tag the commit, and finally push it.\n',
  });
  await vault.feedback('Release.md', 'succeeded');
  await vault.feedback('Release.md', 'succeeded', { namespace: 'other' });
  expect(await proposed(vault)).toEqual([]);
  await vault.feedback('Release.md', 'succeeded');
  expect(await proposed(vault)).toEqual([['procedure', 'Release.md']]);
  expect(await approved(vault)).toContain('1. bump the version\n2. tag the commit\n3. push it.\n');
});

test('the profile has topics, thin areas and questions that found nothing', async () => {
  const vault = await vaultWith({
    'Rye bread.md': note({ tags: ['food'] }, '[[Ovens]]'),
    'Corn bread.md': note({ tags: ['food', 'maize'] }, 'Sweet. [[Ovens]]'),
  });
  await vault.context('kubernetes ingress');
  expect((await vault.tidy()).profile).toEqual({
    topics: [
      { name: '#food', count: 2 },
      { name: 'bread', count: 2 },
    ],
    thin: { tags: ['#maize'], unwritten: [{ name: 'Ovens', count: 2 }] },
    unanswered: [{ name: 'kubernetes ingress', count: 1 }],
  });
});
