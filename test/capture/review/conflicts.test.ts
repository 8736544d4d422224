import { expect, test } from 'vitest';
import { renderItem } from '../../../cli/review-loop.ts';
import { mergeFile } from '../../../lib/store/merge/file.ts';
import { PORT, queue, twoClones } from '../../support/review.ts';
import { git, open, read, vaultWith, writeFiles } from '../../support/vaults.ts';

const plan = (day) => `# Plan\n\nShip on ${day}.\n\nKeep this.\n\nAnd this.\n`;

async function clash(path = 'Plan.md', text = plan) {
  const [first, vault] = await twoClones({ ...PORT, [path]: text('Monday') });
  writeFiles(first.path, { [path]: text('Tuesday') });
  writeFiles(vault.path, { [path]: text('Friday') });
  await first.sync();
  await vault.sync();
  const [[reason, copy]] = await queue(vault);
  expect(reason).toBe('conflict');
  const [kept, other] = read(vault.path, path).includes('Friday') ? ['Friday', 'Tuesday'] : ['Tuesday', 'Friday'];
  return { vault, copy, kept, other };
}

for (const later of ['', '\nA later line.\n']) {
  test.each(['approve', 'reject', 'merge'])(`%s a conflict copy${later && ' after later edits'}`, async (verdict) => {
    const { vault, copy, kept, other } = await clash();
    if (later) await vault.edit('Plan.md', { append: later.trim() });
    await vault.review[verdict](copy);
    const days = { approve: other, reject: kept, merge: `${kept}.\nShip on ${other}` }[verdict];
    expect(read(vault.path, 'Plan.md')).toBe(plan(days) + later);
    expect(git(vault.path, 'ls-files', '*conflict*')).toBe('');
    expect(git(vault.path, 'status', '--porcelain')).toBe('');
  });
}

test('approving a copy follows a move, and keeps later edits', async () => {
  const { vault, copy, other } = await clash();
  await vault.move('Plan.md', 'Schedule.md');
  await vault.edit('Schedule.md', { append: 'Later.' });
  await vault.review.approve(copy);
  expect(read(vault.path, 'Schedule.md')).toBe(`${plan(other)}\nLater.\n`);
});

test.each(['approve', 'reject'])('%s the copy of a file that is no note', async (verdict) => {
  const { vault, copy, kept, other } = await clash('day.bin', (day) => `\0${day}`);
  await vault.review[verdict](copy);
  expect(read(vault.path, 'day.bin')).toBe(`\0${verdict === 'approve' ? other : kept}`);
  expect(git(vault.path, 'ls-files', '*conflict*')).toBe('');
});

test.each(['approved', 'rejected'])('sync settles a conflict copy marked %s by hand', async (verdict) => {
  const { vault, copy, kept, other } = await clash();
  writeFiles(vault.path, { [copy]: read(vault.path, copy).replace('review: held', `review: ${verdict}`) });
  expect((await vault.sync()).warnings).toEqual([]);
  expect(read(vault.path, 'Plan.md')).toBe(plan(verdict === 'approved' ? other : kept));
  expect(git(vault.path, 'ls-files', '*conflict*')).toBe('');
});

test('sync undoes a change and a replacement that were rejected by hand', async () => {
  const [vault] = await twoClones({ ...PORT, 'Plan.md': plan('Monday') });
  const agent = await open(vault.path, { agent: true, actor: 'bot' });
  await agent.edit('Plan', { append: 'Wrong.' });
  const { path } = await agent.add({ body: 'Port 9090.', supersedes: 'Port' });
  for (const file of [path, 'Plan.md'])
    writeFiles(vault.path, { [file]: read(vault.path, file).replace('pending', 'rejected') });
  expect((await vault.sync()).warnings).toEqual([]);
  expect([read(vault.path, 'Plan.md'), read(vault.path, 'Port.md')]).toEqual([plan('Monday'), PORT['Port.md']]);
});

/** Both machines also edit lines of their own, so the version in place exists only in the merge commit. */
async function mergedPlan(firstDay, secondDay) {
  const [first, vault] = await twoClones({ 'Plan.md': plan('Monday') });
  writeFiles(first.path, { 'Plan.md': plan(firstDay).replace('# Plan', '# Our plan') });
  writeFiles(vault.path, { 'Plan.md': plan(secondDay).replace('And this', 'And that') });
  await first.sync();
  await vault.sync();
  return { vault, merged: read(vault.path, 'Plan.md') };
}

test('rejecting a change brings back a version that a merge made', async () => {
  const { vault, merged } = await mergedPlan('Monday', 'Monday');
  await (await open(vault.path, { agent: true, actor: 'bot' })).edit('Plan.md', { append: 'Wrong.' });
  await vault.review.reject('Plan.md');
  expect(read(vault.path, 'Plan.md')).toBe(merged);
});

test('approving a copy keeps edits made after a partly clean merge', async () => {
  const { vault, merged } = await mergedPlan('Tuesday', 'Friday');
  await vault.edit('Plan.md', { append: 'Later.' });
  await vault.review.approve({ reason: 'conflict' });
  const swapped = merged.replace(/Tuesday|Friday/, (day) => (day === 'Friday' ? 'Tuesday' : 'Friday'));
  expect(read(vault.path, 'Plan.md')).toBe(`${swapped}\nLater.\n`);
});

test.each([
  ['Plan.md', plan],
  ['plan.json', (day) => `{"day":"${day}"}`],
])('a conflict in %s says who wrote each side, until it is approved', async (path, text) => {
  const days = ['Tuesday', 'Friday'];
  const origins = days.map((machine, index) => ({ machine, time: `2026-03-0${index + 1}T10:15:00Z` }));
  const sides = days.map((day) => Buffer.from(text(day)));
  const { bytes, copies } = mergeFile(path, Buffer.from(text('Monday')), sides, '', origins);
  const vault = await vaultWith({ [path]: bytes, ...Object.fromEntries(copies) });
  const [inPlace, inCopy] = bytes.includes('Tuesday') ? origins : origins.toReversed();
  expect((await vault.review.list()).notes).toMatchObject([{ origins: { inPlace, inCopy } }]);
  expect(renderItem(await vault.review.show(copies[0][0]))).toContain(
    `in place: ${inPlace.machine}, ${inPlace.time.slice(0, 10)} 10:15 UTC · copy: ${inCopy.machine}`,
  );
  await vault.review.approve({});
  expect(read(vault.path, path)).toBe(text(inCopy.machine));
});

test('approving the copy of a text file keeps later edits, and it cannot be merged into a note', async () => {
  const text = (day, size = 1) => `{"day":"${day}","size":${size}}`;
  const { vault, copy, kept, other } = await clash('plan.json', text);
  await expect(vault.review.merge(copy, 'Port')).rejects.toThrow('never merged');
  writeFiles(vault.path, { 'plan.json': text(kept, 2) });
  await vault.review.approve(copy);
  expect(read(vault.path, 'plan.json')).toBe(text(other, 2));
});

test('a proposal is never merged into a note', async () => {
  const port = (number, year) => `---\ntype: fact\ncreated: ${year}-01-01\n---\nThe API listens on port ${number}.\n`;
  const vault = await vaultWith({ 'Old.md': port(8080, 2024), 'New.md': port(9090, 2025) });
  const [path] = (await vault.tidy({ apply: true })).paths;
  expect((await vault.review.show(path)).merges).toBeUndefined();
  await expect(vault.review.merge(path, 'New')).rejects.toMatchObject({
    message: expect.stringContaining('never merged'),
    hint: expect.stringContaining('sheaf review approve'),
  });
  expect(read(vault.path, 'New.md')).toBe(port(9090, 2025));
});
