import type { Command } from 'commander';
import type { AgentOutcome, SetupResult } from '../../lib/agents/setup/setup.ts';
import { defineCommand, report, runOnVault } from '../define.ts';
import { cyan, dim, red } from '../terminal.ts';

interface Flags {
  project?: boolean;
  dryRun?: boolean;
  remove?: boolean;
}

export function register(program: Command): void {
  defineCommand(program, 'setup [agent]', 'Connect your agents to the vault: server, hooks, skills and instructions', [
    'sheaf setup --dry-run',
    'sheaf setup claude --project',
  ])
    .option('--project', "edit this project's files, not your own")
    .option('--dry-run', 'list the changes without making them')
    .option('--remove', 'undo the set-up')
    .action(async (agent: string | undefined, { project, dryRun, remove }: Flags, command: Command) => {
      const { removeSetup, setUp } = await import('../../lib/agents/setup/setup.ts');
      const options = { agent, dryRun, project: project ? process.cwd() : undefined };
      const show = (result: SetupResult): string => render(result, remove);
      if (remove) report(command, withExitCode(removeSetup(options)), show);
      else await runOnVault(command, async (_, store) => withExitCode(await setUp(store, options)), show);
    });
}

function withExitCode(result: SetupResult): SetupResult {
  if (!result.ok) process.exitCode = 1;
  return result;
}

function render({ agents, dryRun }: SetupResult, isRemoval: boolean | undefined): string {
  if (agents.length === 0) return 'Nothing to remove.';
  const lines = agents.flatMap((outcome) => renderAgent(outcome, dryRun));
  if (dryRun) lines.push('Nothing was written.');
  else if (agents.some(({ changes }) => changes.length > 0))
    lines.push(`Restart your agents.${isRemoval ? '' : ' sheaf doctor tries the server and the hooks.'}`);
  return lines.join('\n');
}

function renderAgent({ title, changes, problems, next }: AgentOutcome, dryRun: boolean): string[] {
  if (changes.length + problems.length === 0) return [`${title}: up to date`];
  return [
    `${title}:`,
    ...changes.map(
      ({ action, file, what }) => `  ${dryRun ? `would ${action}` : `${action}d`} ${cyan(file)} ${dim(`(${what})`)}`,
    ),
    ...problems.map((problem) => `  ${red('left alone:')} ${problem}`),
    ...(next ? [`  ${next}`] : []),
  ];
}
