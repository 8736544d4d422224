import { symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { initVault } from '../../../lib/api/sheaf.ts';
import { folderWith, found, git, open, read, vaultWith } from '../../support/vaults.ts';

const BINARY = Buffer.from([0, 0, 1, 2, 3, 0, 0, 4, 5, 6]);
const filesIn = (vault) => git(join(vault.path, 'in'), 'ls-files').split('\n');

async function imported(files, name = '', options = {}) {
  const vault = await vaultWith({ 'Home.md': 'Home\n' });
  const source = join(folderWith(files), name);
  return { vault, source, result: await vault.import(source, { folder: 'in', ...options }) };
}

test('markdown, MDX, text, code and attachments come in with their links', async () => {
  const files = {
    'a.md':
      '---\ntags: [own] # why\n---\n[B](sub/b.mdx#x) ![](p.png) [code](src/m.py) `[c](c.mdx)` [r]\n\n[r]: sub/b.mdx\n',
    'sub/b.mdx': "import X from './x';\n\n# Bee\n",
    'p.png': BINARY,
    'c.txt': 'Plain',
    'src/m.py': 'def walrus(): pass # ```\n',
  };
  const { vault, result } = await imported(files, '', { tagPaths: { '*.md': 'docs' } });
  expect(result).toMatchObject({ added: 4, attachments: 1, skipped: [] });
  expect(filesIn(vault)).toEqual(['a.md', 'c.txt.md', 'p.png', 'src/m.py.md', 'sub/b.md']);
  const note = read(vault.path, 'in/a.md');
  expect(note).toContain('tags: [own, docs] # why');
  expect(note).toContain('[B](sub/b.md#x) ![](p.png) [code](src/m.py) `[c](c.mdx)` [r]\n\n[r]: sub/b.md\n');
  expect(JSON.stringify(await vault.links('in/a.md'))).toContain('in/src/m.py.md');
  expect(read(vault.path, 'in/sub/b.md')).not.toContain('import X');
  expect(read(vault.path, 'in/src/m.py.md')).toContain('````py\n');
  expect(await found(vault, 'walrus')).toEqual(['in/src/m.py.md']);
});

test('ignored, secret, generated, linked and unreadable files stay out, as does the vault', async () => {
  const unwanted = { 'prod.env': 'A=1', 'yarn.lock': 'x', 'a.min.js': 'x', 'b.js': 'x;'.repeat(900), 'bad.md': BINARY };
  const source = folderWith({
    ...unwanted,
    '.env': 'A=1',
    '.gitignore': 'out/',
    'out/a.md': 'x',
    'no.md': 'x',
    'ok.md': 'x',
  });
  symlinkSync(folderWith({ 'far.md': 'x' }), join(source, 'link'), 'junction');
  const vault = await open((await initVault(join(source, 'vault'))).path);
  const { skipped } = await vault.import(source, { folder: 'in', exclude: ['no.md'] });
  expect(skipped.map((skip) => basename(skip.source)).sort()).toEqual([...Object.keys(unwanted), 'link'].sort());
  expect(filesIn(vault)).toEqual(['ok.md']);
  await expect(vault.import(vault.path)).rejects.toThrow('in the vault');
});

test('two folders of one name do not mix', async () => {
  const vault = await vaultWith({ 'Home.md': 'Home\n' });
  for (const text of ['One', 'Two']) await vault.import(join(folderWith({ 'docs/a.md': text }), 'docs'));
  expect(read(vault.path, 'imports/docs 2/a.md')).toContain('Two');
});

test('auto-memory is read in both layouts', async () => {
  const files = {
    'memory/MEMORY.md': '# Index\n- [A](a.md) small commits\n',
    'memory/a.md': '---\nname: small\ntype: feedback\n---\nSmall commits.\n',
    'memory/b.md': '---\nmetadata:\n  type: project\n  modified: 2026-05-01\n---\nShips in May.\n',
    'memory/c.md': 'Bare\n',
  };
  const { vault } = await imported(files, 'memory');
  expect(filesIn(vault)).toEqual(['a.md', 'b.md', 'c.md']);
  expect(read(vault.path, 'in/a.md')).toContain('title: small\ntype: preference');
  expect(read(vault.path, 'in/b.md')).toMatch(/type: fact\nupdated: "?2026-05-01/);
});

test('instructions are split by section, and a Cursor rule keeps its scope', async () => {
  const agents = await imported(
    { 'AGENTS.md': '# X\n\n## Build\nmake\n```\n## no\n```\n## Style\nTabs\n' },
    'AGENTS.md',
  );
  expect(filesIn(agents.vault)).toEqual(['Build.md', 'Style.md']);
  expect(read(agents.vault.path, 'in/Style.md')).toMatch(/---\nTabs\n$/);
  const { vault } = await imported({ '.cursor/rules/ts.mdc': '---\nglobs: *.ts\n---\nStrict\n' }, '.cursor/rules');
  expect(read(vault.path, 'in/ts.md')).toContain('globs: "*.ts"');
});

test('MCP memory becomes entities with typed links, and a bad line is named', async () => {
  const lines = [
    '{"type":"entity","name":"Ada","entityType":"person","observations":["Likes tea"]}',
    '{broken',
    '{"type":"relation","from":"Ada","to":"Acme","relationType":"works at"}',
    '{"type":"relation","from":"Ada","to":"Acme","relationType":"status"}',
  ];
  const { vault, source, result } = await imported({ 'm.jsonl': lines.join('\n') }, 'm.jsonl');
  expect(result).toMatchObject({ added: 2, skipped: [{ source: expect.stringMatching(/m\.jsonl:2$/) }] });
  expect(read(vault.path, 'in/Ada.md')).toMatch(
    /type: entity[\s\S]*works_at:\s+- "\[\[Acme]]"\nrelation_status:[\s\S]*- Likes tea/,
  );
  expect(await vault.import(source)).toMatchObject({ unchanged: 2 });
});
