import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readFrontmatter } from '../../../lib/store/note/frontmatter/read.ts';
import { git, read, vaultWith, writeFiles } from '../../support/vaults.ts';

const DESK = { machine: 'desk', time: '2026-03-01T10:00:00+01:00' };
const LAPTOP = { machine: 'laptop', time: '2026-03-03T10:00:00+01:00' };

function commitOn({ path }, { machine, time }, first, last) {
  writeFiles(path, { 'Note.md': `${first}\n\nMiddle\n\n${last}\n` });
  git(path, 'commit', '--all', `--date=${time}`, `--message=Edit\n\nSheaf-Machine: ${machine}`);
}

test.each(['merge', 'apply'])('a copy made by git pull --rebase names who wrote each side (%s)', async (backend) => {
  const vault = await vaultWith({ 'Note.md': 'First\n\nMiddle\n\nLast\n' });
  git(vault.path, 'switch', '--create', 'other');
  commitOn(vault, DESK, 'First', 'Left');
  git(vault.path, 'switch', '-');
  // Only the second of these clashes.
  commitOn(vault, { ...LAPTOP, time: '2026-03-02T10:00:00+01:00' }, 'Earlier', 'Last');
  commitOn(vault, LAPTOP, 'Earlier', 'Right');
  commitOn(vault, { ...LAPTOP, time: '2026-03-04T10:00:00+01:00' }, 'Later', 'Right');
  git(vault.path, '-c', `rebase.backend=${backend}`, 'pull', '--rebase', '.', 'other');

  const copies = readdirSync(vault.path).filter((name) => name.includes('(conflict'));
  expect(copies).toHaveLength(1);
  const text = read(vault.path, copies[0]);
  const [inCopy, inPlace] = text.includes('Left') ? [DESK, LAPTOP] : [LAPTOP, DESK];
  expect(readFrontmatter(text).properties).toMatchObject({
    conflict_machine: inCopy.machine,
    conflict_time: inCopy.time,
    conflict_kept_machine: inPlace.machine,
    conflict_kept_time: inPlace.time,
  });
});
