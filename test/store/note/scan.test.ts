import fc from 'fast-check';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { expect, test } from 'vitest';
import { scanMarkdown } from '../../../lib/store/note/markdown/scan.ts';
import { cut } from '../../../lib/store/note/ranges.ts';
import { markdownWithComments } from './random-markdown.ts';

const remark = unified().use(remarkParse).use(remarkGfm);
const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)];

// Each @ becomes a link of its own, so the links that are found show what counts as code.
test.each([
  '# A\n## B ##\n####### no\n#no\n   ### C @',
  '#\n\n##\ntext',
  'A\n===\n\nB @\n---\n\n---\n\n- item\n---',
  '# A\nB\n---',
  '```\n# no @\n```\n# A @',
  '````md\n```\n@\n```\n````\n@',
  '~~~\n@\n```\n~~~\n@',
  '```\nnever closed @',
  '```a``` @',
  '> ```\n> @\n\n@',
  '- a\n  ```\n  @\n  ```\n- @',
  '- ```\n  @\n\n# A @',
  '```\n> ```\n@\n```\n@',
  '    @\n\ntext\n    @\n\n\t@\n\n@',
  '# A\n    @\n\n@',
  '- a\n\n    @\n\ntext\n\n    @',
  '`@` ``a ` @`` @ \\`@`',
  '`a\n\n@ `b',
  '![i](i.png) [a [b]](c.md "title") [d](<e f.md>) [g](h(1).md) \\[no](x.md) [w](https://example.com)',
  '[![i](i.png)](a.md)',
  '[a]: a.md "title"\n[^1]: note',
  '| a |\n|---|\n| @ `@` |',
  '<!-- @\n# no\n-->\n@',
])('agrees with remark on %j', (sample) => {
  const text = sample.replace(/@/g, (_, at) => `[t](${at}.md)`);
  const tree = remark.parse(text);
  const { headings, links } = scanMarkdown(text);
  expect(headings.map(({ depth, end }) => [depth, end])).toEqual(
    tree.children.filter(({ type }) => type === 'heading').map(({ depth, position }) => [depth, position.end.offset]),
  );
  expect(links.map(({ target }) => target).sort()).toEqual(
    flatten(tree)
      .flatMap(({ url }) => (url && !url.includes(':') ? [url] : []))
      .sort(),
  );
});

test('finds tags only in prose', () => {
  expect(scanMarkdown('#a b#c #12 `#d` #e/f, #日本\n```\n#g\n```\n> [!info]').tags).toEqual(['a', 'e/f', '日本']);
});

test.each([
  ['#2024-01 #2024/05 #y1984 #1984 #--- #', ['2024-01', '2024/05', 'y1984']],
  ['#❤️ #☀ #🇩🇪 #👍🏽 #20°C #€ #️⃣', ['❤️', '☀', '🇩🇪', '👍🏽', '20°C', '€']],
  ['#a+b #c=d #e… #f, #$5', ['a', 'c', 'e', 'f']],
  ['Text\n{: #id} #a', ['a']],
  ['# A {#id}\n{: .wide #id title="a b" }\n{:note: #id}', []],
  ['# A { #id } ![](a.png){.wide #id width=50%} {- #id}', []],
  ['{see #a} {.x} #b { #c', ['a', 'b', 'c']],
])('the tags of %j are %j', (text, tags) => expect(scanMarkdown(text).tags).toEqual(tags));

const shown = (text) => cut(text, scanMarkdown(text).hidden);

test.each([
  '[[Note|label %%x%%]]',
  '| [[Note\\|label %%x%%]] |\n|-|',
  '[[Note %%x%%#part <!--x-->]]',
  '[a %%x%%](b.md%%x%% "<!--x-->")',
  '[a <private>x</private>](b.md)',
  '[a]: b.md "%%x%%"',
  '![`%%x%%`](b.png)',
  'C:\\%%x%% \\<!--x-->',
  '# A %%x%% #b%%x%%',
  '1. a\n\n\t- b\n\n\t\t%%x%%',
  '[^a]:[^b]:<b>\n\t`%%x%%`',
  '<div>\n`%%x%%`\n</div>',
  '| `a | %%x%% ` |\n|-|-|',
  '<private>a</private> %%x%%',
  '<private>%%</private> a %%x%%',
  '<private>`</private> %%x%% `',
  '%% it`s %% and %% it`s x %%',
  '%% it`s %% and `a`\n\n%%x%%',
  '%% a `%%` x %%',
  'Up 50%% today. %%x%%',
  'Up 50%% today. %% x %% a',
  'a %% b\n\n%%x%% c %%x%%',
  'Up 50%% today. %%x%% Down 60%% now.',
  '%%\n```\n%%\na\n```\nb\n```\n%%x%%',
  '%%\n```mermaid\n%% x\n```\nx\n%%',
])('hides every x in %j', (text) => {
  const { links, tags } = scanMarkdown(text);
  expect(
    [shown(text), ...tags, ...links.flatMap(({ target, anchor, label }) => [target, anchor, label])].join(),
  ).not.toContain('x');
});

test.each([
  ['printf("100%%") keep', 'printf("100%%") keep'],
  ['%%x%% a %%x%%, 100%% b', ' a , 100%% b'],
  ['a %%x%% b 50%% x %%x%% c', 'a  b 50 c'],
  ['a%%x%%b%% x %%c `%%`', 'abc `%%`'],
])('a stray %%%% in %j leaves %j', (text, rest) => expect(shown(text)).toBe(rest));

test('a comment is no indent, and no part of a target', () => {
  const text = '%%note%% [[A %%why%%|b]]\n\n<private>a</private> #c';
  const { links, tags } = scanMarkdown(text);
  expect(links.map(({ targetRange }) => text.slice(targetRange.start, targetRange.end))).toEqual(['A']);
  expect(tags).toEqual(['c']);
});

test('on random markdown, a comment is hidden unless remark puts it in code', () => {
  const counts = { inCode: 0, hiddenInCode: 0 };
  const holdsToRemark = (text) => {
    const code = flatten(remark.parse(text)).filter(({ type }) => type === 'code' || type === 'inlineCode');
    const { hidden } = scanMarkdown(text);
    expect(hidden.every(({ start }, at) => start >= (hidden[at - 1]?.end ?? 0))).toBe(true);
    for (const { index } of text.matchAll(/q\d+q/g)) {
      const isHidden = hidden.some(({ start, end }) => start <= index && index < end);
      const isCode = code.some(({ position }) => position.start.offset <= index && index < position.end.offset);
      expect(isHidden || isCode).toBe(true);
      if (isCode) counts.inCode++;
      if (isCode && isHidden) counts.hiddenInCode++;
    }
  };
  fc.assert(fc.property(markdownWithComments, holdsToRemark), { seed: 1, numRuns: 600 });
  expect(counts.inCode).toBeGreaterThan(500);
  expect(counts.hiddenInCode / counts.inCode).toBeLessThan(0.01);
});

test.each(['- ', '> \n', '`a` <!-- ', '[](a (', '<? `', '%%`%% ', '<private a>', '`a </private>` ', '<private a="'])(
  'keeps up with %j over and over',
  (piece) => {
    const before = process.cpuUsage();
    expect(shown(`${piece.repeat(15_000)}\n\n%%x%% %%x%%`).length).toBeLessThan(piece.length * 15_000 + 13);
    expect(process.cpuUsage(before).user).toBeLessThan(2_000_000);
  },
);
