import { expect, test, vi } from 'vitest';
import { LinkedNotes } from '../../lib/publish/render/linked-notes.ts';
import { renderNote } from '../../lib/publish/render/render.ts';
import { LinkResolver } from '../../lib/store/links/resolver.ts';

const OTHER = '# One\n\nfirst ^a\n\n## Two: more\n\nsecond[^n]\n\n# Three\n\n- item ^b\n\n> quote\n\n^c\n\n[^n]: aside';

function render(markdown, others = {}) {
  const notes = { 'Self.md': markdown, 'Other note.md': OTHER, ...others };
  const resolver = new LinkResolver([...Object.keys(notes), 'a.png'].map((path) => ({ path })));
  const host = {
    resolve: (link, from) => resolver.resolve(link, from),
    hrefOf: (path) => `/${encodeURI(path)}`,
    notes: new LinkedNotes((path) => notes[path]),
    tagHref: (tag) => `/tags/${tag}`,
  };
  return renderNote({ path: 'Self.md', markdown }, host).html;
}

test.each([
  ['[[Other note|a *b*]]', '<a href="/Other%20note.md">a *b*</a>'],
  ['[[Other note#One#Two more]]', 'href="/Other%20note.md#two-more"'],
  ['[[Other note#^a]]', 'href="/Other%20note.md#%5Ea"'],
  ['[x](Other%20note.md#Three)', '<a href="/Other%20note.md#three">x</a>'],
  ['| h |\n|---|\n| [[Other note\\|x]] |', '<td><a href="/Other%20note.md">x</a></td>'],
  ['I #❤️ it', '<a class="tag" href="/tags/❤️">#❤️</a>'],
  ['- a\n- b', '<li>a</li>'],
  ['- a\n- b\n\n- c', '<li>\n<p>a</p>'],
  ['- a\n- b\n\n  c', '<li>\n<p>a</p>'],
  ['[[Missing]]', '<span class="unresolved">Missing</span>'],
  ['`[[Other note]] ==a== %%b%%`', '<code>[[Other note]] ==a== %%b%%</code>'],
  ['![[a.png|100x80]]', '<img src="/a.png" alt="" width="100" height="80"'],
  ['![cat|50](a.png)', '<img src="/a.png" alt="cat" width="50"'],
  ['> [!TIP]\n> body', 'data-callout="tip"><div class="callout-title">Tip</div>'],
  ['> [!faq]+ Why *so*\n> body', 'open><summary class="callout-title">Why <em>so</em></summary>'],
  ['==a **b**== and x == y == z', '<mark>a <strong>b</strong></mark> and x == y == z'],
  ['#a/b #12 c#d', '<a class="tag" href="/tags/a/b">#a/b</a> #12 c#d'],
  ['- [x] done', '<input type="checkbox" checked disabled aria-label="Done">'],
  ['a[^1]\n\n[^1]: b', 'href="#note:fn-1"'],
  ['a %%hidden\n\nmore%% b', '<p>a  b</p>'],
  ['text ^id', '<p id="^id">text</p>'],
  ['## A\n\nA\n---', '<h2 id="a">A</h2>\n<h2 id="a-1">A</h2>'],
])('%j gives %s', (markdown, expected) => {
  expect(render(markdown)).toContain(expected);
});

test.each([
  ['', ['first', 'quote'], 'id="one"'],
  ['#Two: more', ['second', 'aside'], 'item'],
  ['#^a', ['first'], 'second'],
  ['#^b', ['<ul><li>item'], 'quote'],
  ['#^c', ['<blockquote>'], 'item'],
])('embeds Other note%s', (anchor, present, absent) => {
  const html = render(`![[Other note${anchor}]]`);
  for (const part of present) expect(html).toContain(part);
  expect(html).not.toContain(absent);
});

test('embeds stop at a cycle, and at a total size', () => {
  expect(render('mine ![[B]]', { 'B.md': 'theirs ![[Self]]' }).match(/mine|theirs/g)).toEqual(['mine', 'theirs']);
  const many = (name) => `![[${name}]]\n\n`.repeat(20);
  expect(render(many('B'), { 'B.md': many('C'), 'C.md': many('D'), 'D.md': 'x' }).match(/"embed"/g)).toHaveLength(200);
});

test.each([
  '<script>alert(1)</script><style>p{}</style>',
  '<img src="a.png" onerror="alert(1)"><p style="color:red">x</p>',
  '[x](javascript:alert(1)) [x](data:text/html,a) ![x](data:image/svg+xml,a)',
  '<a href=" JaVa&#9;script:alert(1)">x</a>',
  '<svg onload="alert(1)"></svg><iframe srcdoc="a"></iframe>',
  '[[Other note|<script>]]',
])('nothing active survives in %s', (markdown) => {
  expect(render(markdown)).not.toMatch(/<(?:script|style|svg|iframe)| on\w+=|style=|script:|data:/i);
});

test('a note is read once, however many links lead to its headings', () => {
  const read = vi.fn(() => '# A\n\n## Same\n\n# B\n\n## Same');
  const host = { resolve: () => 'Other.md', hrefOf: () => '/other', notes: new LinkedNotes(read) };
  const { html } = renderNote({ path: 'Self.md', markdown: '[[Other#Same]] [[Other#B#Same]] [[Other#B#A]]' }, host);
  expect(html.match(/(?<=href=")[^"]*/g)).toEqual(['/other#same', '/other#same-1', '/other']);
  expect(read).toHaveBeenCalledTimes(1);
});
