import type { Command } from 'commander';
import { SheafError } from '../../lib/base/errors.ts';
import { counted } from '../../lib/base/strings.ts';
import type { VerifyOptions, VerifyResult } from '../../lib/upkeep/verify.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { green } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'verify', "Check the repository's integrity and its commits' signatures", [
    'sheaf verify',
    'sheaf verify --enable-signing',
  ])
    .option('--enable-signing', "sign this machine's commits from now on")
    .option('--key <file>', 'the Ed25519 ssh key to sign with (default: a new one)')
    .option('--allow <key>', "trust another machine's public key")
    .option('--after <rev>', 'check only the signatures after this commit')
    .action((options: VerifyOptions, command: Command) =>
      runOnVault(command, async (vault) => passed(await vault.verify(options)), render),
    );
}

/** A failed check is a failure, so that a script can stop on it. */
function passed(result: VerifyResult): VerifyResult {
  if (result.ok) return result;
  const cure = result.signing
    ? 'Look at each with git show. If they are yours, check from there on with --after.'
    : 'Clone the vault again from its remote, and copy your newer notes in.';
  const lines = result.problems.slice(0, 20).map(({ message }) => `\n  ${message}`);
  throw new SheafError(
    'invalid',
    `The repository has ${counted(result.problems.length, 'problem')}:${lines.join('')}`,
    result.warnings.join('\n') || cure,
  );
}

function render({ signing, checked }: VerifyResult): string {
  return `${green('The repository is intact.')} ${signing ? `${counted(checked, 'signature')} checked, all by allowed keys.` : 'Its commits are not signed; --enable-signing starts that.'}`;
}
