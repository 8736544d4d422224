import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { expect, test } from 'vitest';
import { scanMarkdown } from '../../../lib/store/note/scan.ts';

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
