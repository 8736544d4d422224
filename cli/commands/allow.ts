import type { Command } from 'commander';
import { defineCommand, runOnVault } from '../define.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'allow <fingerprint>', 'Say that what looked like a credential is harmless', [
    'sheaf allow f3a91c07be52',
  ])
    .option('--off', 'treat it as a credential again')
    .action((fingerprint: string, { off }: { off?: boolean }, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.allow(fingerprint, !off),
        () =>
          off
            ? `${cyan(fingerprint)} counts as a credential.`
            : `Allowed ${cyan(fingerprint)}. Where it was already redacted, write it again.`,
      ),
    );
}
