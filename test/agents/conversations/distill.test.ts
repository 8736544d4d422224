import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { distillAtEnd } from '../../../lib/agents/conversations/distill.ts';
import { estimateTokens } from '../../../lib/engine/text/budget.ts';
import { userConfig } from '../../../lib/store/settings/configure.ts';
import { Store } from '../../../lib/store/store.ts';
import { sheaf } from '../../support/cli.ts';
import { transcriptOf } from '../../support/history.js';
import { modelWith } from '../../support/model-server.ts';
import { folderWith, open } from '../../support/vaults.ts';

const NOTES = JSON.stringify({ notes: [{ type: 'fact', title: 'Staging port', body: 'Staging listens on 9090.' }] });
const PORT = { request: 'Which port has staging?', answer: 'It listens on 9090. <private>hidden-span</private>' };

async function conversation() {
  const [root, path] = [folderWith(), join(folderWith(), 'talk.jsonl')];
  const [vault, store] = [await open(root), new Store(root, { watch: false })];
  const say = async (...exchanges) => {
    writeFileSync(path, transcriptOf({ id: 'talk', exchanges }, '/src/app'));
    return (await vault.session.import({ path })).sessions[0].path;
  };
  return { root, path, vault, say, end: () => distillAtEnd(store, ['talk']) };
}

test('the end hook distils in the background, and only with the setting', async () => {
  const { requests, sent } = await modelWith([NOTES]);
  const { root, path, vault, say } = await conversation();
  await say(PORT);
  const input = JSON.stringify({ session_id: 'talk', transcript_path: path });
  await sheaf(['hook', 'session-end', '--vault', root, '--resume', JSON.stringify({ conversation: 'talk' })]);
  expect(requests).toEqual([]);
  userConfig({ 'models.distill': true });
  expect(await sheaf(['hook', 'session-end', '--vault', root], { input })).toMatchObject({ code: 0, stdout: '' });
  const held = async () => (await vault.review.list()).notes.map(({ path }) => path);
  await expect.poll(held, { timeout: 20_000, interval: 200 }).toEqual(['notes/Staging port.md']);
  expect(requests).toHaveLength(1);
  expect(sent()).not.toContain('hidden-span');
}, 30_000);

test('what was said is sent once, also after a failure, and a long conversation as one call under the cap', async () => {
  const { requests } = await modelWith([{ status: 400 }, NOTES], 'anthropic', { 'models.maxTokens': 2000 });
  const { say, end } = await conversation();
  await say(PORT);
  await expect(end()).rejects.toMatchObject({ code: 'model' });
  expect((await Promise.all([end(), end()])).sort()).toEqual([false, true]);
  const second = { request: 'And production?', answer: 'That is on 443.' };
  await say(PORT, second);
  await end();
  const many = Array.from({ length: 80 }, (_, at) => ({
    request: `Step ${at}`,
    answer: `Step ${at} is done. `.repeat(9),
  }));
  await say(PORT, second, ...many);
  await end();
  const [, , news, long, ...more] = requests.map(({ body }) => JSON.stringify(body.messages));
  expect(news).toMatch(/^(?!.*9090).*443/);
  expect(long).toContain('Step 79');
  expect(estimateTokens(long)).toBeLessThan(1500);
  expect(more).toEqual([]);
});

test('what the user has hidden or made private does not reach a remote model', async () => {
  const { requests, sent } = await modelWith([NOTES]);
  const { root, vault, say, end } = await conversation();
  const exchanges = [PORT, { request: 'Who is the client?', answer: 'Zanzibar Ltd.' }];
  const note = await say(...exchanges);
  const file = join(root, note);
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll('Zanzibar', '<private>Zanzibar</private>'));
  await end();
  expect(sent()).toMatch(/^(?!.*Zanzibar).*9090/);
  await vault.edit(note, { set: { private: true } });
  await say(...exchanges, { request: 'And the fee?', answer: 'It is 900.' });
  expect(await end()).toBe(false);
  expect(requests).toHaveLength(1);
});
