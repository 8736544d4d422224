import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { modelWith } from '../support/model-server.ts';
import { git, read, vaultWith } from '../support/vaults.ts';

const answer = (...notes) => JSON.stringify({ notes: notes.map((note) => ({ type: 'fact', ...note })) });
const PORT = { title: 'Staging port', body: 'The staging server listens on port 9090.', quote: 'port 9090' };
const SOUP = { title: 'Soup', body: 'Soup is served on Fridays.' };
const session = (text, more = '') => `---\ntype: session\ncreated: 2020-01-05\n${more}---\n${text}\n`;

test('extracts held notes in one commit, without what is known or rejected', async () => {
  const { sent } = await modelWith([`\`\`\`json\n${answer(PORT, SOUP)}\n\`\`\``]);
  const vault = await vaultWith({ 'Port.md': 'The staging server listens on port 8080.\n', 'Lunch.md': SOUP.body });
  const before = git(vault.path, 'rev-parse', 'HEAD');
  const input = { body: 'Staging moved to port 9090. <private>hidden-span</private>', title: 'Standup' };
  const { notes, skipped } = await vault.extract(input);
  expect(notes).toMatchObject([{ supersedes: ['Port.md'] }]);
  expect(skipped).toEqual([{ title: 'Soup', reason: 'known' }]);
  for (const line of ['review: held', 'source: Standup', 'quote: port 9090'])
    expect(read(vault.path, notes[0].path)).toContain(line);
  expect(git(vault.path, 'rev-parse', 'HEAD~')).toBe(before);
  expect(read(vault.path, 'Port.md')).not.toContain('superseded');
  expect((await vault.extract(input)).notes).toEqual([]);
  await vault.review.reject(notes[0].path);
  expect((await vault.extract(input)).skipped[0].reason).toBe('rejected');
  expect(sent()).not.toContain('hidden-');
});

test('the model sees related notes but no private one, and the text is not logged as a question', async () => {
  const { sent } = await modelWith([answer({ title: 'Queue', body: 'Kafka took over.', contradicts: [1, 7] })]);
  const vault = await vaultWith({
    'Jobs.md': 'Jobs run on RabbitMQ.\n',
    'Secret.md': '---\nprivate: true\n---\nRabbitMQ hidden-note.\n',
  });
  expect((await vault.extract({ body: 'RabbitMQ is gone' })).notes).toMatchObject([{ supersedes: ['Jobs.md'] }]);
  expect(sent()).not.toContain('hidden-');
  await vault.extract({ body: 'quantum giraffes' });
  expect((await vault.tidy()).profile.unanswered).toEqual([]);
});

test.each([
  'No JSON',
  answer(PORT, { ...SOUP, type: 'poem' }),
  { text: answer(PORT), fault: 'cut' },
  { text: answer(PORT), fault: 'capped' },
])('a failure in a later part keeps the input and writes nothing: %j', async (reply) => {
  await modelWith([answer(SOUP), reply], 'gemini', { 'models.maxTokens': 1000 });
  const vault = await vaultWith();
  const body = 'One more line of raw text.\n'.repeat(90);
  const error = await vault.extract({ body }).catch((thrown) => thrown);
  expect(error.code).toBe('model');
  expect(readFileSync(/Your text is in (.*)/.exec(error.hint)[1], 'utf8')).toBe(body);
  expect((await vault.review.list()).notes).toEqual([]);
});

test('private text goes only to a local model, and its notes are private', async () => {
  const vault = await vaultWith({ 'Talk.md': session('Staging is on port 9090.', 'private: true\n') });
  const { requests } = await modelWith([answer(PORT)]);
  await expect(vault.session.distill('Talk')).rejects.toMatchObject({ code: 'forbidden' });
  await expect(vault.extract({ body: '---\nprivate: true\n---\nText' })).rejects.toMatchObject({ code: 'forbidden' });
  expect(requests).toEqual([]);
  await modelWith([answer(PORT)], 'ollama');
  const { notes } = await vault.session.distill('Talk');
  expect(read(vault.path, notes[0].path)).toMatch(/source: .*\[\[Talk\]\].*\nprivate: true/);
});

test('tidy holds merged text and summaries, once', async () => {
  const { sent, requests } = await modelWith(['Merged words.', 'Summed up.']);
  const text = 'Deploys go through the blue cluster after the smoke tests pass and the release manager agrees.\n';
  const vault = await vaultWith({
    'A.md': text,
    'B.md': text,
    'One.md': session('Fixed the build.'),
    'Two.md': session('Wrote the docs.'),
    'Three.md': session('hidden-one', 'private: true\n'),
    'Four.md': session('hidden-two', 'private: true\n'),
  });
  await vault.tidy();
  expect(requests).toEqual([]);
  const { paths, rewritten } = await vault.tidy({ model: true, apply: true });
  expect(rewritten.tokens).toEqual({ input: 22, output: 14 });
  expect(sent()).not.toContain('hidden-');
  const written = (words) => paths.find((path) => read(vault.path, path).includes(words));
  expect(read(vault.path, written('Merged words.'))).toContain('review: held');
  await vault.review.reject(written('Summed up.'));
  expect((await vault.tidy()).proposals).toEqual([]);
  await vault.review.approve(paths[0]);
  expect(read(vault.path, 'B.md')).toContain('status: superseded');
});
