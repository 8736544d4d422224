import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { sheaf } from '../support/cli.ts';
import { folderWith, git, read } from '../support/vaults.ts';

const NOTES = {
  'en/Kiln.md': '# Kiln\n\nThe kiln is fired overnight. See [glazes](Glaze.md).\n\n## Cooling\n\nSlowly.\n',
  'en/Glaze.md': '\ufeff---\r\nneeds:   "[[Kiln]]" # always\r\n---\r\n[[Kiln#Cooling|Cool]] it, ![[Kiln]], `[[Kiln]]`',
  'ja/窯.md': '窯の温度を毎朝記録します。[[Kiln]]\n',
  'ru/Печь.md': 'Глазури обжигают в печи. [Печь](../en/Kiln.md), [[Ещё нет]]\n',
  'Templates/Firing.md': '---\ncreated: {{date}}\n---\nFiring log\n',
};

test('adopt a vault, search it in three languages, move a much-linked note, and serve it', async () => {
  const root = folderWith(NOTES);
  const run = async (...args) => (await sheaf([...args, '--vault', root, '--json'])).json;
  const best = async (query) => {
    const [{ path, snippet, highlights }] = (await run('search', query)).hits;
    return [path, ...highlights.map(([start, end]) => snippet.slice(start, end))];
  };
  const problems = async () => (await run('doctor')).problems.map(({ kind, path }) => [kind, path]);

  expect(await best('fires overnight')).toEqual(['en/Kiln.md', 'fired', 'overnight']);
  expect(readdirSync(root).sort()).toEqual(['Templates', 'en', 'ja', 'ru']);
  expect(await run('init')).toMatchObject({ adopted: true, committed: true });
  const [japanese, russian, before] = await Promise.all([best('温度'), best('глазурь'), problems()]);
  expect(japanese).toEqual(['ja/窯.md', '温度']);
  expect(russian).toEqual(['ru/Печь.md', 'Глазури']);
  // The template's placeholder is no problem.
  expect(before).toEqual([['broken_link', 'ru/Печь.md']]);
  for (const [path, text] of Object.entries(NOTES)) expect(read(root, path)).toBe(text);

  await run('move', 'Kiln', 'studio/Big oven.md');
  expect(read(root, 'studio/Big oven.md')).toBe(NOTES['en/Kiln.md'].replace('(Glaze', '(../en/Glaze'));
  expect(read(root, 'en/Glaze.md')).toBe(NOTES['en/Glaze.md'].replace(/(?<!`)\[\[Kiln/g, '[[Big oven'));
  expect(read(root, 'ja/窯.md')).toBe(NOTES['ja/窯.md'].replace('Kiln', 'Big oven'));
  expect(read(root, 'ru/Печь.md')).toBe(NOTES['ru/Печь.md'].replace('en/Kiln', 'studio/Big%20oven'));
  expect(await problems()).toEqual(before);
  expect(git(root, 'status', '--porcelain')).toBe('');

  const token = 'owner-token-for-tests';
  const server = sheaf(['serve', '--vault', root, '--port', '0', '--json'], { env: { SHEAF_TOKEN: token } });
  onTestFinished(async () => {
    server.child.kill();
    await server;
  });
  const { url } = JSON.parse((await once(server.child.stdout, 'data'))[0]);
  const get = (path) => fetch(new URL(path, url), { headers: { authorization: `Bearer ${token}` } });
  expect((await get('/')).headers.get('content-type')).toContain('text/html');
  expect((await (await get('/v1/search?q=overnight')).json()).hits[0].path).toBe('studio/Big oven.md');
});
