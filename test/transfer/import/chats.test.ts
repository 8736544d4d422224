import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { ZipFile } from 'yazl';
import { sheaf } from '../../support/cli.ts';
import { folderWith, found, read, vaultWith } from '../../support/vaults.ts';

function zipOf(files) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return buffer(zip.outputStream);
}

const fileWith = (name, content) => join(folderWith({ [name]: content }), name);
const node = (parent, role, text) => ({ parent, message: { author: { role }, content: { parts: [text, {}] } } });
const chatGpt = (id, answer) => ({
  id,
  title: id,
  current_node: 'd',
  mapping: {
    a: node(null, 'system', 'Hidden'),
    b: node('a', 'user', 'Which #cache?'),
    c: node('b', 'assistant', 'Abandoned'),
    d: node('b', 'assistant', answer),
  },
});
const message = (uuid, parent, day, text) => ({
  uuid,
  parent_message_uuid: parent,
  sender: uuid === 'a' ? 'human' : 'assistant',
  created_at: `2026-05-0${day}T12:00:00Z`,
  text: 'Filler',
  content: [
    { type: 'thinking', text: 'Hidden' },
    { type: 'text', text },
  ],
});

test('a split ChatGPT export is searchable, and a newer one updates it', async () => {
  const vault = await vaultWith({ 'Home.md': 'Home\n' });
  const [one, two] = [chatGpt('One', 'Use walrus\n```\n#x'), chatGpt('Two', 'No')];
  const parts = { 'conversations-000.json': JSON.stringify([one]), 'conversations-001.json': JSON.stringify([two, 5]) };
  const result = await vault.import(fileWith('may.zip', await zipOf(parts)));
  expect(result).toMatchObject({ added: 2, skipped: [{ source: expect.stringContaining('record 2') }] });
  const note = read(vault.path, 'imports/chats/chatgpt/One.md');
  expect(note).toContain('type: session');
  expect(note).toContain('## User\n\nWhich \\#cache?\n\n## Assistant\n\nUse walrus\n```\n#x\n```\n');
  expect(note).not.toMatch(/Hidden|Abandoned/);
  expect(await found(vault, 'walrus')).toEqual(['imports/chats/chatgpt/One.md']);
  const newer = fileWith('june.json', `\ufeff${JSON.stringify([one, chatGpt('Two', 'Yes')])}`);
  expect(await vault.import(newer)).toMatchObject({ added: 0, updated: 1, unchanged: 1 });
});

test('the binary reads the newest branch of a nested Claude export', async () => {
  const vault = await vaultWith({ 'Home.md': 'Home\n' });
  const chat_messages = [message('a', 'root', 1, 'Hi'), message('b', 'a', 3, 'Newest'), message('c', 'a', 2, 'Older')];
  const inner = await zipOf({ 'conversations.json': JSON.stringify([{ uuid: 'c1', name: '', chat_messages }]) });
  const file = fileWith('export.zip', await zipOf({ 'conversations-000.zip': inner }));
  expect(await sheaf(['import', file, '--vault', vault.path])).toMatchObject({
    code: 0,
    stdout: '1 added to imports/chats.\n',
  });
  expect(read(vault.path, 'imports/chats/claude/2026-05-01 Hi.md')).toMatch(
    /---\n## User\n\nHi\n\n## Assistant\n\nNewest\n$/,
  );
});

test('an odd entry name does no harm, and a cut, oversized or foreign export says so', async () => {
  const vault = await vaultWith({ 'Home.md': 'Home\n' });
  const json = JSON.stringify([chatGpt('One', 'Yes'), chatGpt('Two', 'long '.repeat(50_000))]);
  const cut = await vault.import(fileWith('cut.json', json.slice(0, -20)));
  expect(cut).toMatchObject({ added: 1, complete: false });
  const zip = await zipOf({ 'xx/odd': '', 'conversations.json': json });
  const file = fileWith('a.zip', Buffer.from(zip.toString('latin1').replaceAll('xx/odd', '../odd'), 'latin1'));
  expect(await vault.import(file, { maxBytes: 1000 })).toMatchObject({
    complete: false,
    warnings: [expect.stringContaining('--max-bytes')],
  });
  expect(await vault.import(file)).toMatchObject({ added: 1, complete: true });
  await expect(vault.import(fileWith('b.zip', await zipOf({ a: '' })))).rejects.toThrow('no conversations.json');
});
