import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../cli/command-table.ts';
import { GROUPS } from '../../cli/groups.ts';
import { BINARY, sheaf } from '../support/cli.ts';
import { folderWith } from '../support/vaults.ts';

test.skipIf(process.platform === 'win32').each([
  [['sea'], 'search'],
  [['review', 'app'], 'approve'],
  [['search', '--li'], '--limit'],
  [['search', '--mode', 'k'], 'keyword'],
  [['show', 'My'], 'My\\ \\$\\(note\\).md'],
  [['feedback', 'x', 'wr'], 'wrong'],
])('bash completes %j', (words, expected) => {
  const script = `sheaf() { "$NODE" "$BINARY" "$@"; }; eval "$(sheaf completion bash)"
    COMP_WORDS=(sheaf "$@"); COMP_CWORD=$#; _sheaf; printf '%s\\n' "\${COMPREPLY[@]}"`;
  const env = { ...process.env, NODE: process.execPath, BINARY, SHEAF_VAULT: folderWith({ 'My $(note).md': '' }) };
  expect(execFileSync('bash', ['-c', script, 'bash', ...words], { env, encoding: 'utf8' })).toBe(`${expected}\n`);
});

test('the help names every command for people, and fits a screen of 80 by 24', async () => {
  const lines = (await sheaf(['--help'])).stdout.trimEnd().split('\n');
  expect(lines.length).toBeLessThanOrEqual(24);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  expect([...Object.values(GROUPS).flat(), 'merge-driver'].sort()).toEqual(Object.keys(COMMANDS).sort());
});
