import fc from 'fast-check';
import { expect, test } from 'vitest';
import { privateSpans } from '../../../lib/store/note/markdown/private.ts';
import { scanMarkdown } from '../../../lib/store/note/markdown/scan.ts';
import { cut } from '../../../lib/store/note/ranges.ts';

const shown = (text) => cut(text, privateSpans(text));

test.each([
  'ssh -i <private key file> admin@<private ip>',
  '```sh\nssh -i <private key file> admin@<private ip>\n```\nmore',
  '<private-key> <Private /> <private/> <private a="b" /> <private a=b/> `<Private />` more',
  'Wrap it in `<private>` and `</private>`, or `` <private> `` and `` </private> ``.',
  'Open with\n```\n<private>\n```\nand close with\n```html\n</private>\n```',
  '`List<Private> items` more',
  '```\nclass A<Private> {}\n```\nmore',
  '- a\n\n      Map<Private> m\n\nmore',
  '```\r\nList<Private> a\r\n```\r\nmore',
  '<private key file>\n```\na </private>\n```',
  'a </private> b',
  'class A { List<Private> x; } keep',
  '```jsx\n<Private>\n<Dashboard/>\n</Private>\n```',
  '`<Private role="a"><Private>b</Private></Private>`',
  '```\nuser <private> at <private>:443, grep "<private>" log\n```\nmore',
  'scp <private key>.pem <private ip>:22/<private dir>/a',
  '`<private>`a`</private>`',
])('%j is text', (text) => expect(shown(text)).toBe(text));

test.each([
  ['a<PRIVATE >x</Private >b', 'ab'],
  ['a<private why="a > b" n=1>x', 'a'],
  ['a<private>x<private>x</private>x</private>b', 'ab'],
  ['```sh\npw <private>x\n```', '```sh\npw '],
  ['`pw <private>$x` x', '`pw '],
  ['a <private note>x', 'a '],
  ['a<Private>x</Private>b', 'ab'],
  ['a<Private>x</private>b', 'ab'],
  ['`a<private>x</Private>b`', '`ab`'],
  ['`a<Private>x</private>b`', '`ab`'],
  ['`<Private>a<private>x</private></Private>`', '`<Private>a</Private>`'],
  ['a<private>x List<Private> x</private>b', 'ab'],
  ['List<Private> a<private>x</private>b', 'List<Private> ab'],
  ['`user`<private>`x`</private>', '`user`'],
  ['`a`<private>`x`</private>`b`', '`a``b`'],
  ['a<private note to self>x</private>b', 'ab'],
  ['a<private note>x<private>x</private>x</private>b', 'ab'],
  ['a<private>x<private note>x</private>x</private>b', 'ab'],
  ['a<private note>x<private too>x</private>x</private>b', 'ab'],
  ['a<private note>x <private key file> x</private>b', 'ab'],
  ['a<private one>x</private>b<private two>x</private>c', 'abc'],
  ['a<private>x <private ip></private>b<private two>x</private>c', 'abc'],
  ['<private ip> a<private>x</private>b', '<private ip> ab'],
  ['```\nkey=<private>x</private>\n```', '```\nkey=\n```'],
  ['`<private>x</private>`', '``'],
  ['```\nA<Private> a\n```\n<private>x</private>b', '```\nA<Private> a\n```\nb'],
  ['a<private>x\n```\nA<Private> x\n```\n</private>b', 'ab'],
  ['a<private>x\n```\nx </private>\n```\nx</private>b', 'ab'],
  ['a<private>x `</private>` x</private>b', 'ab'],
  ['a<private>x\n```\nx </private>\n```\nx', 'a'],
  ['<private>\n```\nx\n\nx\n```\n</private>\nb', '\nb'],
  ['a\n<private>```\nx\n```</private>\nb', 'a\n\nb'],
  ['a<private>x`x</private> run `ls`', 'a run `ls`'],
  ['it`s <private>x `x` x</private>b', 'it`s b'],
  ['```\na<private>x\n```\nx\n```\nx</private>b\n```', '```\nab\n```'],
  ['---\nkey: |\n  ```\n---\na<private>x', '---\nkey: |\n  ```\n---\na'],
])('%j shows %j', (text, rest) => expect(shown(text)).toBe(rest));

test.each([
  ['a <private>b', { mark: '<private>', at: 2 }, undefined],
  ['a %% b <private>', { mark: '%%', at: 2 }, undefined],
  ['a <!-- b', { mark: '<!--', at: 2 }, undefined],
  ['a </private> <private>b</private>', undefined, 2],
  ['`a </private>` `<private> b` <private ip> 100%%', undefined, undefined],
])('%j reports its mistakes', (text, unclosed, strayCloser) => {
  const outline = scanMarkdown(text);
  expect([outline.unclosed, outline.strayCloser]).toEqual([unclosed, strayCloser]);
});

test('a pair hides its content whatever stands around it and in it', () => {
  const around = fc
    .array(fc.constantFrom('`', '``', '\n```\n', '\n', '\n\n', '    ', '> ', '- ', '|', '\\', 'a', '%%'), {
      maxLength: 6,
    })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(around, around, around, around, (before, left, right, after) => {
      expect(shown(`${before}<private>a${left}SECRET${right}a</private>${after}`)).not.toContain('SECRET');
    }),
    { seed: 1, numRuns: 3000 },
  );
});
