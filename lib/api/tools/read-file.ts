import { readFileSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { relative, sep } from 'node:path';
import * as z from 'zod/mini';
import { SheafError } from '../../base/errors.ts';
import { fileInside } from '../../recall/context/cites.ts';
import { checkoutAt } from '../../recall/projects/identity.ts';
import { clearText } from '../../store/gate/censor.ts';
import { unifiedDiff } from '../../store/merge/unified-diff.ts';
import { decode } from '../../store/note/encoding.ts';
import { harmlessIn } from '../../store/secrets/harmless.ts';
import { budget, described, from, optional } from './fields.ts';
import { type Caller, defineTool, page, type Tool } from './tool.ts';

const isWithin = (folder: string, file: string): boolean =>
  `${file}${sep}`.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** Some clients start a server in the home folder or at the root, and neither is a project. */
function projectFile({ cwd, store }: Caller, path: string): { file: string; name: string } {
  const top = cwd && (checkoutAt(cwd)?.repository.top ?? realpathSync.native(cwd));
  if (!top || isWithin(top, realpathSync.native(homedir()))) {
    throw new SheafError(
      'forbidden',
      'This server was not started in a project.',
      'Start it in one, or give it --cwd.',
    );
  }
  const file = fileInside(top, path);
  if (isWithin(store.root, file))
    throw new SheafError('forbidden', `${path} is in the vault.`, 'Use the read tool for notes.');
  return { file, name: relative(top, file).replaceAll(sep, '/') };
}

/** Below this many characters, a difference is clearer than the file even when it is longer. */
const SMALL_FILE = 400;

/** Nothing when the file itself is the better answer. */
function changesSince(before: string, content: string, tokens: number): string | undefined {
  if (before === content) return 'Unchanged since your last read.';
  const diff = unifiedDiff(before, content);
  if (diff.length >= content.length && content.length >= SMALL_FILE) return undefined;
  const text = `Changes since your last read:\n${diff}`;
  return page(text, 1, tokens).next ? undefined : text;
}

export const readFile: Tool = defineTool({
  name: 'read_file',
  description: 'Read a project file. Use it for one that you will read again: later you get only its changes.',
  effect: 'reads',
  input: z.object({
    path: described('From the top of the project', z.string()),
    full: optional('If you no longer have the earlier text', z.boolean()),
    from,
    budget,
  }),
  async run(caller, { path, full, from, budget: tokens = 8000 }) {
    const { file, name } = projectFile(caller, path);
    const content = clearText(decode(readFileSync(file), name).text, await harmlessIn(caller.store));
    const before = full || from ? undefined : caller.filesRead.get(file);
    const changes = before === undefined ? undefined : changesSince(before, content, tokens);
    const { text, next } = changes ? { text: changes, next: undefined } : page(content, from, tokens);
    // A later difference means something only to a caller that has been given all of the file.
    if (next || from) caller.filesRead.delete(file);
    else caller.filesRead.set(file, content, content.length + 100);
    return { text, data: { path: name, kind: changes ? 'changes' : 'whole', text, next } };
  },
});
