import type { Command } from 'commander';
import type { LinksResult } from '../../lib/recall/graph/links.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { bold, cyan, dim, red } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'links <note>', 'List the links from a note and to it', ['sheaf links "Auth service"']).action(
    (note: string, _: object, command: Command) => runOnVault(command, (vault) => vault.links(note), render),
  );
}

function render({ outgoing, incoming }: LinksResult): string {
  const via = (property?: string): string => (property ? dim(` (${property})`) : '');
  const from = new Set(
    outgoing.map(
      ({ target, path, property }) => (path ? cyan(path) : `${target} ${red('(no such file)')}`) + via(property),
    ),
  );
  const to = incoming.map(({ path, property }) => cyan(path) + via(property));
  const section = (title: string, lines: string[]): string =>
    [bold(title), ...(lines.length > 0 ? lines : [dim('none')])].join('\n  ');
  return `${section('Outgoing', [...from])}\n${section('Incoming', to)}`;
}
