import { type Command, Option } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import type { ExportOptions, ExportResult } from '../../lib/transfer/export/export.ts';
import { defineCommand, runOnVault, usageError, wantsJson } from '../define.ts';
import { withFilters } from '../options.ts';
import { cyan, textOutput } from '../terminal.ts';

export function register(program: Command): void {
  const definition = defineCommand(program, 'export', 'Write notes as JSON Lines, JSON-LD, CSV or a zip', [
    'sheaf export --out notes.zip --private',
    'sheaf export --project shop --format csv > shop.csv',
  ])
    .addOption(
      new Option('--format <format>', 'default: by --out, else jsonl').choices(['jsonl', 'jsonld', 'csv', 'zip']),
    )
    .option('--out <file>', 'the file to write (default: standard output)')
    .option('--private', 'also private notes and <private> spans');
  withFilters(definition, 'changes nothing: retired notes are always exported').action(
    (options: ExportOptions, command: Command) => {
      const stream = options.out || wantsJson(command) ? undefined : textOutput();
      if (stream && process.stdout.isTTY && options.format === 'zip')
        throw usageError('A zip cannot be shown in a terminal.', 'Give --out notes.zip.');
      return runOnVault(
        command,
        async (vault) => withPrivacyWarning(await vault.export({ ...options, stream })),
        render,
      );
    },
  );
}

function withPrivacyWarning(result: ExportResult): ExportResult {
  const { privateNotes, privateSpans, warnings } = result;
  if (privateNotes + privateSpans === 0) return result;
  const leftOut = `${counted(privateNotes, 'private note')} and ${counted(privateSpans, '<private> span')}`;
  return { ...result, warnings: [...warnings, `Left out ${leftOut}. Give --private to include them.`] };
}

function render({ out, notes, attachments }: ExportResult): string {
  const files = attachments > 0 ? ` and ${counted(attachments, 'attachment')}` : '';
  return out ? `Exported ${counted(notes, 'note')}${files} to ${cyan(out)}` : '';
}
