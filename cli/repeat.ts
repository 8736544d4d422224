import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { type Vault, vaultOf } from '../lib/api/vault.ts';
import { asWarning } from '../lib/base/errors.ts';
import { openStore, report } from './define.ts';
import { tell, warn } from './terminal.ts';

export interface Repeated<Result> {
  work(vault: Vault, round: number): Promise<Result>;
  /** After the first round, only news is printed. */
  isNews(result: Result): boolean;
  render(result: Result): string;
}

/** A signal that fires when the user or the system asks the process to end, so that it can finish its work first. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  // Windows never sends SIGTERM. It has SIGBREAK, for Ctrl+Break.
  for (const name of ['SIGINT', 'SIGTERM', 'SIGBREAK'] as const) process.once(name, () => controller.abort());
  return controller.signal;
}

/** Repeats a command until it is stopped. A failure is told once, and tried again. With `--json`, each result is a line. */
export async function keepGoing<Result extends object>(
  command: Command,
  seconds: number,
  { work, isNews, render }: Repeated<Result>,
): Promise<void> {
  const vault = vaultOf(await openStore(command, { watch: true }));
  const signal = stopSignal();
  let lastFailure: string | undefined;
  tell('Watching. Press Ctrl+C to stop.');
  for (let round = 0; !signal.aborted; round++) {
    try {
      const result = await work(vault, round);
      if (round === 0 || lastFailure || isNews(result)) report(command, result, render);
      lastFailure = undefined;
    } catch (error) {
      if (asWarning(error) !== lastFailure) warn(asWarning(error));
      lastFailure = asWarning(error);
    }
    await sleep(Math.max(seconds, 1) * 1000, undefined, { signal }).catch(() => {});
  }
  await vault.close();
}
