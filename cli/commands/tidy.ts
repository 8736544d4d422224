import type { Command } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import { describeTokens } from '../../lib/models/language/call.ts';
import type { UnhelpfulNote } from '../../lib/recall/usage/effectiveness.ts';
import { machineName } from '../../lib/store/system/machine.ts';
import type { Counted, Profile } from '../../lib/upkeep/tidy/profile.ts';
import { PROPOSAL_KINDS } from '../../lib/upkeep/tidy/proposal.ts';
import type { Rewriting } from '../../lib/upkeep/tidy/rewrite.ts';
import type { TidyOptions, TidyResult } from '../../lib/upkeep/tidy/tidy.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { table } from '../format.ts';
import { bold, cyan, dim } from '../terminal.ts';

const SHOWN_PER_KIND = 5;

export function register(program: Command): void {
  defineCommand(program, 'tidy', 'Find duplicates, contradictions and stale notes. It previews, and never deletes', [
    'sheaf tidy',
    'sheaf tidy --apply',
  ])
    .option('--apply', 'queue the proposals for review, in one commit')
    .option('--model', 'let your model write the digests and the merged notes')
    .option('--undo', 'take the last applied tidy back')
    .option('--when-idle', 'let sheaf serve on this machine, and on no other, apply a tidy each day')
    .action((options: TidyOptions & { whenIdle?: boolean }, command: Command) => {
      if (options.whenIdle)
        return runOnVault(
          command,
          (vault) => vault.config({ 'tidy.machine': machineName() }),
          () => 'sheaf serve on this machine will tidy when idle.',
        );
      return runOnVault(
        command,
        (vault) => vault.tidy({ ...options, cwd: process.cwd() }),
        options.undo ? renderUndo : render,
      );
    });
}

function renderUndo({ paths = [] }: TidyResult): string {
  return `Took back ${counted(paths.length, 'file')}.`;
}

function render({ proposals, ended, mirrored, unhelpful = [], profile, paths, rewritten }: TidyResult): string {
  const sections = PROPOSAL_KINDS.flatMap((kind) => {
    const all = proposals.filter((proposal) => proposal.kind === kind);
    const lines = all
      .slice(0, SHOWN_PER_KIND)
      .map((proposal) => `  ${cyan(proposal.paths.slice(0, 3).join(', '))}\n    ${proposal.reason}`);
    if (all.length > SHOWN_PER_KIND) lines.push(dim('  --json lists the rest.'));
    return all.length > 0 ? [`${bold(`${kind} (${all.length})`)}\n${lines.join('\n')}`] : [];
  });
  const isTidy = proposals.length + ended.length === 0;
  const preview = isTidy ? 'Nothing to tidy.' : 'This was a preview. sheaf tidy --apply queues these for review.';
  return [
    ...sections,
    rewritten && renderRewriting(rewritten),
    unhelpful.length > 0 && renderUnhelpful(unhelpful),
    ended.length > 0 && `Scratch notes to archive: ${ended.join(', ')}`,
    mirrored > 0 && dim(`Left alone: ${counted(mirrored, 'page')} that stand in several parallel folders.`),
    profile && renderProfile(profile),
    paths?.length
      ? `Wrote ${counted(paths.length, 'file')}. Decide with sheaf review, or take it back with sheaf tidy --undo.`
      : preview,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function renderUnhelpful(notes: UnhelpfulNote[]): string {
  const lines = notes
    .slice(0, SHOWN_PER_KIND)
    .map(({ path, given, helped }) => `  ${cyan(path)}  in ${counted(given, 'pack')}, helped in ${helped || 'none'}`);
  if (notes.length > SHOWN_PER_KIND) lines.push(dim('  --json lists the rest.'));
  const advice = dim('  Reword or archive them, or say with sheaf feedback that they did help.');
  return [bold(`often given, with little sign of helping (${notes.length})`), ...lines, advice].join('\n');
}

function renderRewriting({ model, tokens, texts }: Rewriting): string {
  const written = texts.map(({ paths, text }) => `${cyan(paths.slice(0, 3).join(', '))}\n${text}`);
  return [...written, dim(`${model}. ${describeTokens(tokens)}`)].join('\n\n');
}

function renderProfile({ topics, thin, unanswered }: Profile): string {
  const list = (items: Counted[]): string =>
    items
      .slice(0, 8)
      .map(({ name, count }) => `${name} (${count})`)
      .join(', ');
  return table([
    ['Topics', list(topics)],
    ['Thin tags', thin.tags.slice(0, 8).join(', ')],
    ['Not written', list(thin.unwritten)],
    ['Found nothing', list(unanswered)],
  ]);
}
