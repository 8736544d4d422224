import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import { type EvalOptions, type EvalResult, evaluateBeir } from '../../lib/recall/eval/eval.ts';
import type { Metrics } from '../../lib/recall/eval/metrics.ts';
import { CLI_VAULT_OPTIONS, defineCommand, report, runOnVault, usageError } from '../define.ts';
import { repeated, wholeNumber } from '../options.ts';

export function register(program: Command): void {
  defineCommand(program, 'eval <file-or-folder>', 'Score search on your own questions, or on a BEIR folder', [
    'sheaf eval questions.yaml --against mode=keyword',
    'sheaf eval scifact/ --against off=topic,latent',
  ])
    .option('--mode <mode>', 'auto or keyword (default: auto)')
    .option('--off <signal>', 'leave out a signal', repeated)
    .option('--limit <n>', 'how many hits count (default: 10)', wholeNumber)
    .option('--against <setting>', 'compare with mode=keyword, mode=auto, off=SIGNAL,… or diverse', settingOf)
    .action(async (source: string, options: EvalOptions, command: Command) => {
      if (statSync(source).isDirectory())
        report(command, await evaluateBeir(source, options, CLI_VAULT_OPTIONS), render);
      else await runOnVault(command, (vault) => vault.eval(source, options), render);
    });
}

function settingOf(text: string): EvalOptions['against'] {
  const [, mode, off] = /^(?:(?:mode=)?(auto|keyword)|off=(.+)|diverse)$/.exec(text) ?? [];
  if (!mode && !off && text !== 'diverse') throw usageError(`"${text}" is not a setting.`, 'See sheaf eval --help.');
  return { mode: mode as EvalOptions['mode'], off: off?.split(','), diverse: text === 'diverse' };
}

function render(result: EvalResult): string {
  const { questions, missed, against } = result;
  const figures = ({ ndcg, recall, mrr }: Metrics): string =>
    `nDCG ${ndcg.toFixed(3)}  recall ${recall.toFixed(3)}  MRR ${mrr.toFixed(3)}`;
  const lines = [`${figures(result)}  on ${counted(questions, 'question')}, ${missed.length} missed`];
  if (against)
    lines.push(`${figures(against)}  with the other setting: better on ${against.better}, worse on ${against.worse}`);
  return lines.join('\n');
}
