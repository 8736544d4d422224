import { expect, test } from 'vitest';
import { plainText } from '../../lib/engine/text/plain.ts';

test.each([
  ['Use _one_ or *two*, **not** ~~three~~.', 'Use one or two, not three.'],
  ['ノートに_エイリアス_を追加', 'ノートにエイリアスを追加'],
  ['A claim. ^claim-1\n![[Other#^quote]]', 'A claim.\nOther'],
])('%j reads %j', (markdown, expected) => {
  expect(plainText(markdown)).toBe(expected);
});

test.each([
  'snake_case_name',
  '__init__',
  '2 * 3 * 4',
  'a*b*c',
  'src/*/lib/*',
  '*.ts and *.js',
  'x^2',
  'react ^18',
  '_id and _rev',
])('%j is left as it is', (text) => {
  expect(plainText(text)).toBe(text);
});

test('code keeps its marks', () => {
  expect(plainText('`_a_` and `*b*`')).toBe('_a_ and *b*');
});
