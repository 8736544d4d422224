import type { Command } from 'commander';
import { readUserConfig } from '../../lib/store/settings/config.ts';
import { userConfig } from '../../lib/store/settings/configure.ts';
import { isVault } from '../../lib/store/settings/locate.ts';
import { resolveUserPath } from '../../lib/store/system/places.ts';
import { type InitOptions, initVault } from '../../lib/upkeep/init/init.ts';
import { callerOf } from '../caller.ts';
import { CLI_VAULT_OPTIONS, defineCommand, report } from '../define.ts';
import { dim } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'init [dir]', 'Start a vault, or adopt a folder of notes without changing them', [
    'sheaf init ~/notes',
    'sheaf init ~/notes --template python --project billing',
  ])
    .option('--from <url>', 'set up this machine from a vault on a git remote')
    .option('--template <name>', 'add a project starter: library, frontend, monorepo or python')
    .option('--project <name>', 'the name of that project')
    .action(async (dir: string | undefined, options: InitOptions, command: Command) => {
      const folder = resolveUserPath(dir ?? command.optsWithGlobals().vault ?? (process.env.SHEAF_VAULT || '.'));
      const result = await initVault(folder, { ...options, ...CLI_VAULT_OPTIONS, ...callerOf(command) });
      const isDefault = await becomeDefault(result.path).catch(() => false);
      report(command, result, ({ path, adopted }) =>
        [
          outcome(path, adopted, options.from),
          isDefault
            ? 'It is your default vault.'
            : `Use it from inside that folder, or make it your default: sheaf config --user vault "${path}"`,
          dim('Next: sheaf add "something worth keeping", then sheaf search something'),
        ].join('\n'),
      );
    });
}

function outcome(path: string, adopted: boolean, from?: string): string {
  if (from && !adopted) return `The remote is empty, so a new vault was started in ${path}; sheaf sync pushes it.`;
  if (from) return `Cloned the vault into ${path}; sheaf sync keeps it in step.`;
  return adopted ? `Adopted ${path}; its notes are unchanged.` : `Started a vault in ${path}`;
}

/** The first vault becomes the default, so that commands work from any folder. */
async function becomeDefault(path: string): Promise<boolean> {
  const { vault } = await readUserConfig();
  if (vault && isVault(resolveUserPath(vault))) return resolveUserPath(vault) === path;
  userConfig({ vault: path });
  return true;
}
