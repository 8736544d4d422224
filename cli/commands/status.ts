import type { Command } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import type { StatusResult } from '../../lib/upkeep/status/status.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { table } from '../format.ts';
import { red, yellow } from '../terminal.ts';

const MOST_HELD_BACK = 5;

export function register(program: Command): void {
  defineCommand(program, 'status', 'Show what the vault holds and what needs attention', ['sheaf status --projects'])
    .option('--projects', 'one line per project')
    .action((options: { projects?: boolean }, command: Command) =>
      runOnVault(command, (vault) => vault.status(options), options.projects ? renderProjects : render),
    );
}

function renderProjects({ projects = [] }: StatusResult): string {
  const rows = projects.map(({ name, notes, openTasks, sessions, review, last }): [string, string] => [
    name,
    `${counted(notes, 'note')}, ${counted(openTasks, 'open task')}, ${counted(sessions, 'conversation')}, ${review} to review; last ${last.slice(0, 10) || 'never'}`,
  ]);
  return table(rows) || 'No note belongs to a project yet.';
}

function renderPacks({ given, helped, tokens, wholeTokens }: StatusResult['packs']): string {
  const share = `${given.toLocaleString('en-US')} in 30 days, of which ${helped.toLocaleString('en-US')} helped`;
  const whole = wholeTokens.toLocaleString('en-US');
  return tokens > 0 ? `${share}; ${counted(tokens, 'token')}, against about ${whole} for their notes whole` : share;
}

function render({ path, notes, retired, types, packs, skipped, review, interrupted, git }: StatusResult): string {
  const { template: templates, ...ofNotes } = types;
  const commonest = Object.entries(ofNotes)
    .slice(0, 6)
    .map(([type, count]) => `${count} ${type}`);
  const uncommitted = git?.uncommitted.length
    ? yellow(`${counted(git.uncommitted.length, 'file')} not committed`)
    : 'all committed';
  const more = (git?.heldBack.length ?? 0) - MOST_HELD_BACK;
  const last = (git?.hasRemote && git.lastSync) || undefined;
  return table([
    ['Vault', path],
    [
      'Notes',
      `${notes}${commonest.length > 1 ? ` (${commonest.join(', ')})` : ''}${retired ? `, and ${retired} retired` : ''}`,
    ],
    [
      'Recovery',
      interrupted && red('an operation was cut short, so notes may be missing or half changed; run sheaf doctor --fix'),
    ],
    ['Templates', templates ? String(templates) : undefined],
    ['Review', review > 0 && yellow(`${counted(review, 'note')} waiting; run sheaf review`)],
    ['Packs', packs.given > 0 && renderPacks(packs)],
    ['Skipped', skipped > 0 && yellow(`${counted(skipped, 'file')}; see sheaf doctor`)],
    ['Git', git ? `${git.branch ?? 'detached head'}, ${uncommitted}` : 'no repository; sheaf init adopts this folder'],
    ...(git?.heldBack ?? [])
      .slice(0, MOST_HELD_BACK)
      .map(({ path: file, reason }): [string, string] => ['Held back', yellow(`${file}: ${reason}`)]),
    ['Held back', more > 0 && yellow(`${more} more; --json lists them`)],
    [
      'Remote',
      git?.upstream
        ? `${git.upstream}: ${counted(git.unpushed, 'commit')} to push, ${git.unpulled} to pull as of the last fetch`
        : undefined,
    ],
    ['Last sync', last && (last.error ? red(`${last.at} failed: ${last.error.message} ${last.error.hint}`) : last.at)],
  ]);
}
