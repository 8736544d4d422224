import { Command, type ParseOptionsResult } from 'commander';
import { type Vault, vaultOf } from '../lib/api/vault.ts';
import { SheafError } from '../lib/base/errors.ts';
import { locateVault } from '../lib/store/settings/locate.ts';
import { Store, type VaultOptions } from '../lib/store/store.ts';
import { callerOf, withCallerFlags } from './caller.ts';
import { print, printJson, showProgress, warn } from './terminal.ts';

/** Builds a command line that has just the named command. */
export type ProgramBuilder = (only: string) => Promise<Command>;

// No argument can hold this character, so it safely hides a leading dash from the option parser.
const NOT_AN_OPTION = '\0';

/** Takes `-word` and `- some text` as text, since Sheaf has no one-letter option but -h. */
export class SheafCommand extends Command {
  override createCommand(name?: string): Command {
    return new SheafCommand(name);
  }

  override parseOptions(args: string[]): ParseOptionsResult {
    const takesText = this.registeredArguments.some((argument) => /text|query|question/.test(argument.name()));
    if (!takesText) return super.parseOptions(args);
    const isText = (arg: string): boolean => /^-(?:[^-]|--|[^=]*\s)/.test(arg) && arg !== '-h';
    const takesValue = (arg?: string): boolean => this.options.some(({ long, required }) => required && long === arg);
    const { operands, unknown } = super.parseOptions(
      args.map((arg, index) => (isText(arg) && !takesValue(args[index - 1]) ? NOT_AN_OPTION + arg : arg)),
    );
    const unmasked = (list: string[]): string[] => list.map((arg) => arg.replace(NOT_AN_OPTION, ''));
    return { operands: unmasked(operands), unknown: unmasked(unknown) };
  }
}

/** The keys of the options that every command has. */
export const SHARED_OPTIONS: readonly string[] = ['vault', 'json', 'asAgent', 'asOwner'];

/** Adds a command with the options that all share, and examples for its help. */
export function defineCommand(
  parent: Command,
  signature: string,
  description: string,
  examples: string[],
  isDefault = false,
): Command {
  const command = parent
    .command(signature, { isDefault })
    .description(description)
    .option('--vault <dir>', 'the vault to use')
    .option('--json', 'print one JSON value');
  return withCallerFlags(command).addHelpText(
    'after',
    `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((line) => `  ${line}`).join('\n')}`,
  );
}

/** Adds a command that only holds others. */
export function defineGroup(parent: Command, name: string, description: string, examples: string[]): Command {
  return defineCommand(parent, name, description, examples).helpCommand(false);
}

export const CLI_VAULT_OPTIONS: VaultOptions = { watch: false, onWarning: warn, onProgress: showProgress };

export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals().json === true;
}

/** Prints a result as JSON or as `render` writes it. Its warnings go to stderr. */
export function report<Result extends object>(
  command: Command,
  result: Result,
  render: (result: Result) => string,
): void {
  for (const warning of (result as { warnings?: string[] }).warnings ?? []) warn(warning);
  if (wantsJson(command)) printJson(result);
  else print(render(result));
}

export async function openStore(command: Command, options: VaultOptions = {}): Promise<Store> {
  const folder = await locateVault(command.optsWithGlobals().vault);
  return new Store(folder, { ...CLI_VAULT_OPTIONS, ...callerOf(command), ...options });
}

/** Opens the command's vault, runs `work` on it and reports the result. */
export async function runOnVault<Result extends object>(
  command: Command,
  work: (vault: Vault, store: Store) => Promise<Result>,
  render: (result: Result) => string,
): Promise<void> {
  const store = await openStore(command);
  const vault = vaultOf(store);
  try {
    report(command, await work(vault, store), render);
  } finally {
    await vault.close();
  }
}

export function usageError(message: string, hint: string): SheafError {
  return new SheafError('usage', message, hint);
}
