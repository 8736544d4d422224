import { type Command, InvalidArgumentError, Option } from 'commander';

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
}

export function keyValues(pair: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, key, value = ''] = /^([^=]*[^=\s])\s*=(.*)$/s.exec(pair) ?? [];
  if (!key) throw new InvalidArgumentError('Write it as KEY=VALUE.');
  return { ...earlier, [key.trim()]: value };
}

export function asOf(): Option {
  return new Option('--as-of <date>', 'what was true on this date, or at a time such as "last March"');
}

/** The options of the library's `Filter`, under the same names. */
export function withFilters(
  command: Command,
  all = 'also superseded, retracted and archived notes, and templates',
): Command {
  return command
    .optionsGroup('Filters:')
    .option('--type <type>', 'of this type; repeat for any of several', repeated)
    .option('--tag <tag>', 'with this tag or one below it; repeat for all of several', repeated)
    .option('--project <name>', 'of this project', repeated)
    .option('--path <glob>', 'in this folder, or matching this glob', repeated)
    .option('--status <status>', 'with this status', repeated)
    .option('--since <date>', 'created on or after a date, or within an age such as 7d')
    .option('--until <date>', 'created on or before a date')
    .option('--where <key=value>', 'with this frontmatter value; * is any', keyValues)
    .option('--all', all);
}

/** Where `--project` puts a new note. A dot is the project of the current folder. */
export function placeOf(project: string | undefined): { project?: string; cwd?: string } {
  return project === '.' ? { cwd: process.cwd() } : { project };
}
