import { type Command, CommanderError } from 'commander';
import { SheafError, toSheafError } from '../lib/base/errors.ts';
import { packageVersion } from '../lib/store/system/places.ts';
import { withCallerFlags, withOwnerCure } from './caller.ts';
import { COMMANDS } from './command-table.ts';
import { SheafCommand } from './define.ts';
import { GROUPS } from './groups.ts';
import { printError } from './terminal.ts';

/** Builds the command line. With `only`, just that command is loaded, which keeps a start quick. */
export async function buildProgram(only?: string): Promise<Command> {
  const program = new SheafCommand('sheaf')
    .description('Memory for people and their agents: markdown notes in a git repository.')
    .usage('<command> [options]')
    .option('--vault <dir>', 'else SHEAF_VAULT, the nearest sheaf.yaml, or your default')
    .option('--json', 'print one JSON value')
    .option('--version', 'print the version')
    .helpCommand(false)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => {} });
  withCallerFlags(program);
  program.on('option:version', () => {
    process.stdout.write(`${packageVersion()}\n`);
    throw new CommanderError(0, 'commander.version', '');
  });
  for (const [name, load] of Object.entries(COMMANDS)) {
    if (only === undefined || name === only) (await load()).register(program, buildProgram);
  }
  program.helpInformation = () => overview(program);
  return program;
}

function overview(program: Command): string {
  const groups = Object.entries(GROUPS).map(([group, names]) => `  ${group.padEnd(10)}${names.join(', ')}`);
  const options = program.options.map(({ flags, description }) => `  ${flags.padEnd(15)}${description}`);
  const examples = [
    'sheaf init ~/notes',
    'sheaf add "We chose Postgres for its row locks"',
    'sheaf search why postgres',
  ];
  return [
    `Usage: sheaf ${program.usage()}\n${program.description()}`,
    `Commands (each has --help):\n${groups.join('\n')}`,
    `Options:\n${options.join('\n')}`,
    `Example:\n  ${examples.join('\n  ')}\n`,
  ].join('\n\n');
}

/** Runs one command and returns the exit code: 0 for success, 1 for a failure, 2 for a wrong call. */
export async function runProgram(given: string[]): Promise<number> {
  const args = given[0] === 'help' || given.length === 0 ? [...given.slice(1), '--help'] : given;
  const name = args.find((arg, index) => !arg.startsWith('-') && args[index - 1] !== '--vault');
  const known = name !== undefined && Object.hasOwn(COMMANDS, name) ? name : undefined;
  try {
    await (await buildProgram(known)).parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return 0;
    const error = thrown instanceof CommanderError ? wrongCall(thrown, known) : toSheafError(thrown);
    const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
    printError(withOwnerCure(error, known, options), options.includes('--json'));
    if (process.env.SHEAF_DEBUG) console.error(error.cause ?? thrown);
    return error.code === 'usage' ? 2 : 1;
  }
}

function wrongCall({ code, message }: CommanderError, name: string | undefined): SheafError {
  const help = `See sheaf ${name ? `${name} ` : ''}--help.`;
  if (code === 'commander.help') return new SheafError('usage', 'A command is missing.', help);
  const cause = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase()).replace('\n', ' ');
  const isText = code === 'commander.unknownOption' && (name === 'search' || name === 'add');
  return new SheafError('usage', cause, isText ? `${help} Put -- before text that starts with dashes.` : help);
}
