import { expect, test } from 'vitest';
import { projectPaths } from '../../../lib/agents/conversations/recorder.ts';

test.each([
  ['C:\\work\\app', 'C:\\work\\app\\src\\db.ts', 'src/db.ts'],
  ['C:\\work\\app', 'C:\\work\\other.ts', 'C:/work/other.ts'],
  ['C:\\work\\app', 'D:\\data\\rows.csv', 'D:/data/rows.csv'],
  ['/nowhere/app', 'src/db.ts', 'src/db.ts'],
])('in %s, %s is %s', (cwd, path, expected) => {
  expect(projectPaths(cwd)(path)).toBe(expected);
});
