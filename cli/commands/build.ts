import type { Command } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import type { BuildOptions, BuildResult } from '../../lib/publish/build/build.ts';
import { STAND_IN } from '../../lib/store/gate/cleared.ts';
import { defineCommand, runOnVault, usageError } from '../define.ts';
import { indented, table } from '../format.ts';
import { keepGoing } from '../repeat.ts';
import { cyan, dim } from '../terminal.ts';

const WATCH_SECONDS = 1;
const NAMED_PER_REASON = 5;

export function register(program: Command): void {
  defineCommand(program, 'build', 'Publish the vault as a static JSON index, without anything private', [
    'sheaf build --out public/notes --base https://example.com/notes',
    'sheaf build --out site --site',
  ])
    .option('--out <dir>', 'the folder to write to (default: the setting publish.out)')
    .option('--base <url>', 'where the notes are served, for the URLs of hits')
    .option('--site', 'also write a readable static site')
    .option('--single-file', 'write one index.json to import into a bundle')
    .option('--llms-full', 'also write llms-full.txt')
    .option('--check', 'write nothing; fail if the output is out of date')
    .option('--watch', 'build again whenever a file of the vault changes')
    .action(({ watch, ...options }: BuildOptions & { watch?: boolean }, command: Command) => {
      if (watch) return follow(command, options);
      return runOnVault(
        command,
        (vault) => vault.build(options),
        (result) => render(result, options.check),
      );
    });
}

async function follow(command: Command, options: BuildOptions): Promise<void> {
  if (options.check) throw usageError('--watch does not go with --check.', 'Leave one of them out.');
  const { sourceStamper } = await import('../../lib/publish/build/changes.ts');
  let stampOf: ReturnType<typeof sourceStamper> | undefined;
  let last: { stamp: string; result: BuildResult } | undefined;
  let isNew = false;
  return keepGoing(command, WATCH_SECONDS, {
    async work(vault) {
      stampOf ??= sourceStamper(vault.path);
      // Taken first, so that a change during the build brings another.
      const stamp = stampOf(last?.result.out);
      isNew = stamp !== last?.stamp;
      if (!last || isNew) last = { stamp, result: await vault.build(options) };
      return last.result;
    },
    isNews: () => isNew,
    render: (result) => render(result),
  });
}

/** The first few paths, and a count of those that the user may not know. */
function listed(paths: string[]): string {
  const known = paths.filter((path) => path !== STAND_IN);
  const [hidden, more] = [paths.length - known.length, known.length - NAMED_PER_REASON];
  const named =
    known.slice(0, NAMED_PER_REASON).join(', ') + (more > 0 ? dim(` and ${more} more; --json lists them`) : '');
  return [hidden > 0 && counted(hidden, 'hidden note'), named].filter(Boolean).join(', ');
}

function render({ out, notes, files, bytes, leftOut }: BuildResult, isCheck?: boolean): string {
  const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
  const summary = `${isCheck ? 'Up to date:' : 'Published'} ${counted(notes, 'note')} in ${cyan(out)} (${counted(files, 'file')}, ${size})`;
  const rows = [...new Set(leftOut.map(({ reason }) => reason))].map((reason): [string, string] => {
    const paths = leftOut.filter((note) => note.reason === reason).map(({ path }) => path);
    return [reason, listed(paths)];
  });
  return rows.length > 0 ? `${summary}\nLeft out:\n${indented(table(rows))}` : summary;
}
