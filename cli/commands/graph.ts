import type { Command } from 'commander';
import { graphAsMermaid, graphLines } from '../../lib/recall/graph/describe.ts';
import { GRAPH_VIEWS, type GraphOptions, type GraphResult } from '../../lib/recall/graph/graph.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { wholeNumber } from '../options.ts';

export function register(program: Command): void {
  defineCommand(program, 'graph [view] [note] [to]', `Explore links and facts. The views: ${GRAPH_VIEWS.join(', ')}`, [
    'sheaf graph "Auth service" --depth 2 --mermaid',
    'sheaf graph path "Auth service" "Billing"',
    'sheaf graph facts Ada',
  ])
    .option('--depth <n>', 'how many links away a neighbour may be (default: 1)', wholeNumber)
    .option('--limit <n>', 'how many to show (default: 50)', wholeNumber)
    .option('--mermaid', 'print a Mermaid diagram')
    .action(
      (
        first: string | undefined,
        _note: string,
        _to: string,
        options: GraphOptions & { mermaid?: boolean },
        command: Command,
      ) => {
        const view = GRAPH_VIEWS.find((name) => name === first?.replace('neighbors', 'neighbours'));
        const [note, to] = command.args.slice(view ? 1 : 0);
        const render = options.mermaid
          ? graphAsMermaid
          : (result: GraphResult): string => graphLines(result).join('\n') || 'Nothing found.';
        return runOnVault(command, (vault) => vault.graph({ ...options, view, note, to }), render);
      },
    );
}
