import type { Command } from 'commander';
import type { Vault } from '../../lib/api/vault.ts';
import type { EditInput, EditResult } from '../../lib/capture/edit.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { textOrStdin, typedValues, withEditor } from '../input.ts';
import { keyValues, repeated } from '../options.ts';
import { cyan } from '../terminal.ts';

interface Options extends EditInput {
  set?: Record<string, string>;
  unset?: string[];
}

export function register(program: Command): void {
  defineCommand(program, 'edit <note>', 'Change a note, and no other byte of it. With no change named, open $EDITOR', [
    'sheaf edit "Deploy checklist" --set importance=0.9 --set tags=ops,release',
    'sheaf edit "Deploy checklist" --section Rollback --append "- Tell support"',
  ])
    .option('--set <key=value>', 'set a frontmatter key; repeat for several', keyValues)
    .option('--unset <key>', 'remove a frontmatter key', repeated)
    .option('--append <text>', 'add text at the end (- reads standard input)')
    .option('--replace <text>', 'replace the body (- reads standard input)')
    .option('--section <heading>', 'append or replace under this heading only')
    .option('--if-hash <hash>', 'refuse if the note has changed since show gave this hash')
    .action((note: string, options: Options, command: Command) =>
      runOnVault(
        command,
        (vault) => editNote(vault, note, options),
        ({ path, changed }) => `${changed ? 'Edited' : 'No change to'} ${cyan(path)}`,
      ),
    );
}

async function editNote(vault: Vault, note: string, options: Options): Promise<EditResult> {
  const { set, unset, append, replace, section, ifHash } = options;
  if (process.stdin.isTTY && (set ?? unset ?? append ?? replace) === undefined)
    return editInEditor(vault, note, section);
  return vault.edit(note, {
    set: { ...typedValues(set), ...Object.fromEntries((unset ?? []).map((key) => [key, null])) },
    append: await textOrStdin(append),
    replace: await textOrStdin(replace),
    section,
    ifHash,
  });
}

export async function editInEditor(vault: Vault, note: string, section?: string): Promise<EditResult> {
  const { path, body, hash } = await vault.show(note, { section });
  const initial = section === undefined ? body : body.replace(/^.*\n+/, '');
  return withEditor(initial, async (text) =>
    text === initial
      ? { path, hash, changed: false, committed: true, warnings: [] }
      : vault.edit(path, { replace: text, section, ifHash: hash }),
  );
}
