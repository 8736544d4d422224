import type { Command } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import type { DoctorOptions, DoctorResult } from '../../lib/upkeep/doctor/doctor.ts';
import type { Finding, History } from '../../lib/upkeep/doctor/finding.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { dim, green, red, yellow } from '../terminal.ts';

const SHOWN_PER_KIND = 10;

export function register(program: Command): void {
  defineCommand(program, 'doctor', 'Check the set-up, unreadable notes and broken links', ['sheaf doctor --fix'])
    .option('--fix', 'mend what can be mended without touching a note')
    .option('--all', `list every finding, not ${SHOWN_PER_KIND} of each kind`)
    .action((options: DoctorOptions & { all?: boolean }, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.doctor(options),
        (result) => render(result, options.all ? undefined : SHOWN_PER_KIND),
      ),
    );
}

function render({ problems, fixed, proved = [], histories = [] }: DoctorResult, most: number | undefined): string {
  const kinds = [...new Set(problems.map(({ kind }) => kind))];
  const groups = kinds.map((kind) =>
    renderGroup(
      problems.filter((problem) => problem.kind === kind),
      most,
    ),
  );
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const verdict =
    problems.length > 0
      ? `${counted(errors, 'error')}, ${counted(problems.length - errors, 'warning')}.`
      : green('All is well.');
  return [
    ...proved.map((proof) => `${green('ok:')} ${proof}`),
    ...histories.map(renderHistory),
    ...fixed.map(({ message }) => `${green('fixed:')} ${message}`),
    ...groups,
    verdict,
  ].join('\n');
}

function renderHistory({ agent, state, transcripts, waiting, unreadable }: History): string {
  const remarks = [
    `The history of ${agent} has ${counted(transcripts, 'transcript')}.`,
    unreadable > 0 && `${unreadable} cannot be read.`,
    waiting > 0 && `sheaf session import will read ${waiting}.`,
  ];
  return `${(state === 'fresh' ? green : yellow)(`${state}:`)} ${remarks.filter(Boolean).join(' ')}`;
}

function renderGroup(findings: Finding[], most: number | undefined): string {
  const shown = findings.slice(0, most);
  const lines = shown.flatMap(({ severity, message, hint }, index) => [
    `${severity === 'error' ? red('error:') : yellow('warning:')} ${message}`,
    ...(hint === shown[index + 1]?.hint ? [] : [dim(`  ${hint}`)]),
  ]);
  if (findings.length > shown.length)
    lines.push(dim(`  ${findings.length - shown.length} more like these; --all lists them.`));
  return lines.join('\n');
}
