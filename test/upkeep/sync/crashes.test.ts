import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BINARY } from '../../support/cli.ts';
import { exchange, headOf, twoMachines } from '../../support/machines.ts';
import { seeded } from '../../support/random.js';
import { git, read, vaultWith, writeFiles } from '../../support/vaults.ts';

const KILLS = Number(process.env.TEST_KILLS ?? 3);

/** Runs the binary in a process group of its own, and kills that group after `delay`. */
async function runKilled(args, delay) {
  const start = performance.now();
  const child = spawn(process.execPath, [BINARY, ...args], { detached: true, stdio: 'ignore' });
  const timer = delay && setTimeout(() => process.kill(-child.pid, 'SIGKILL'), delay);
  const [code] = await once(child, 'exit');
  clearTimeout(timer);
  return { isAcknowledged: code === 0, took: performance.now() - start };
}

describe.skipIf(process.platform === 'win32')('failures', () => {
  test(
    'after a kill the next command recovers, and nothing acknowledged is lost',
    async () => {
      const { a, b, remote } = await twoMachines();
      const random = seeded(KILLS);
      const [wanted, durations] = [[], []];
      // The first run of each command is left alone, to learn over how long the kills should spread.
      for (let round = 0; round < KILLS + 3; round++) {
        const [kind, text] = [round % 3, `Round ${round} ran.`];
        if (kind === 2) {
          wanted.push(`Far ${round}.`, `Near ${round}.`);
          await b.edit('Note.md', { append: `Far ${round}.` });
          await b.sync();
          writeFiles(a.path, { [`Hand ${round}.md`]: `Near ${round}.\n` });
        }
        const args = [['add', text], ['edit', 'Note.md', '--append', text], ['sync']][kind];
        const run = await runKilled([...args, '--vault', a.path], durations[kind] * (0.4 + 0.6 * random()));
        durations[kind] ??= run.took;
        if (run.isAcknowledged && kind < 2) wanted.push(text);
        // A real server is not killed along with its client.
        for (const lock of ['HEAD.lock', 'refs/heads/main.lock']) rmSync(join(remote, lock), { force: true });
        expect((await a.sync()).conflicts).toEqual([]);
        expect(git(a.path, 'status', '--porcelain')).toBe('');
      }
      await exchange({ a, b });
      const text = git(b.path, 'grep', '-h', '');
      expect(wanted.filter((sentence) => !text.includes(sentence))).toEqual([]);
      expect(headOf(a)).toBe(headOf(b));
    },
    60_000 + KILLS * 5000,
  );

  test('a full disk leaves the old file whole', async () => {
    const { path } = await vaultWith({ 'Note.md': 'One\n' });
    const command = [process.execPath, BINARY, 'edit', 'Note.md', '--append', '-', '--vault', path];
    const run = spawnSync('sh', ['-c', 'ulimit -f 100; exec "$@"', 'sh', ...command], {
      input: 'word '.repeat(50_000),
    });
    expect(String(run.stderr)).toMatch(/Note\.md: the system refuses a file of this size.*Free some space/s);
    expect(read(path, 'Note.md')).toBe('One\n');
    expect(readdirSync(path).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  test.skipIf(process.getuid?.() === 0)('a read-only folder leaves the old file whole', async () => {
    const vault = await vaultWith({ 'shut/Note.md': 'One\n' });
    chmodSync(join(vault.path, 'shut'), 0o555);
    const error = await vault.edit('shut/Note.md', { append: 'Two' }).catch((failure) => failure);
    chmodSync(join(vault.path, 'shut'), 0o755);
    expect(error).toMatchObject({ code: 'io', message: 'shut/Note.md: permission denied.' });
    expect(read(vault.path, 'shut/Note.md')).toBe('One\n');
  });
});
