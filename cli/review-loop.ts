import { emitKeypressEvents } from 'node:readline';
import type { Vault } from '../lib/api/vault.ts';
import { asWarning } from '../lib/base/errors.ts';
import { withInvisiblesShown } from '../lib/base/strings.ts';
import type { QueueFilter } from '../lib/capture/review/queue.ts';
import type { ReviewItem } from '../lib/capture/review/review.ts';
import { editInEditor } from './commands/edit.ts';
import { colouredDiff, indented, remarkLines } from './format.ts';
import { bold, cyan, dim, green, print, warn, yellow } from './terminal.ts';

export function renderItem(item: ReviewItem): string {
  const { title, path, reason, author, source, origins, isOrphan, text, comparison, similar } = item;
  const origin = [reason, author && `by ${author}`, source && `from ${source}`].filter(Boolean).join(' · ');
  const heading = `${bold(withInvisiblesShown(title))}  ${dim(withInvisiblesShown(origin))}`;
  const content: string[] = [];
  // Only these diffs hold all that is new. That of a replacement leaves its properties out.
  const isAllInDiff = comparison && (reason === 'changed' || reason === 'conflict');
  if (!isAllInDiff) content.push(withInvisiblesShown(text));
  if (comparison) {
    const label = `${isAllInDiff ? 'Approving changes' : 'It replaces'} ${withInvisiblesShown(comparison.path)}:`;
    content.push(dim(label), colouredDiff(withInvisiblesShown(comparison.diff)));
  }
  const alike = similar.map((note) => `${yellow('Similar:')} ${note.path} (${Math.round(note.similarity * 100)}%)`);
  const header = [heading, cyan(withInvisiblesShown(path))];
  if (origins) header.push(dim(withInvisiblesShown(origins.description)));
  if (isOrphan) header.push(yellow('The note that it clashed with is gone. Approving keeps this one.'));
  return [...header, '', indented(content.join('\n')), '', ...remarkLines(item.remarks), ...alike].join('\n');
}

/** Ctrl+C, Escape and the end of input all read as `q`. */
function readKey(): Promise<string> {
  emitKeypressEvents(process.stdin);
  process.stdin.setRawMode(true).resume();
  return new Promise((resolve) => {
    const finish = (_?: string, key?: { name?: string; ctrl?: boolean }): void => {
      process.stdin.off('keypress', finish).off('end', finish).setRawMode(false).pause();
      resolve(!key || key.ctrl || key.name === 'escape' ? 'q' : (key.name ?? ''));
    };
    process.stdin.on('keypress', finish).on('end', finish);
  });
}

/** Asks about one note until it is decided or skipped. False means quit. */
async function reviewOne(vault: Vault, path: string, position: string): Promise<boolean> {
  const item = await vault.review.show(path);
  const into = item.merges === 'into a note' ? item.similar[0]?.path : undefined;
  const mergeLabel = item.merges === 'both sides' ? 'merge: keep both' : into && `merge into ${into}`;
  const labels = ['approve', 'edit', mergeLabel, 'reject', 'skip', 'quit'].filter((label) => label !== undefined);
  print(`\n${dim(`── ${position} ${'─'.repeat(40)}`)}\n${renderItem(item)}`);
  print(labels.map((label) => `${bold(`[${label[0]}]`)}${label.slice(1)}`).join('  '));
  let key = '';
  while (!labels.some((label) => label[0] === key)) key = await readKey();
  if (key === 'q' || key === 's') return key === 's';
  if (key === 'e') {
    await editInEditor(vault, path);
    return reviewOne(vault, path, position);
  }
  if ((await vault.review.show(path)).hash !== item.hash) {
    warn('It changed while you were reading it.');
    return reviewOne(vault, path, position);
  }
  const { warnings } = await (key === 'm'
    ? vault.review.merge(path, into)
    : vault.review[key === 'a' ? 'approve' : 'reject'](path));
  for (const warning of warnings) warn(warning);
  print(green({ a: 'Approved.', r: 'Rejected.' }[key] ?? 'Merged.'));
  return true;
}

export async function reviewInTerminal(vault: Vault, filter: QueueFilter): Promise<{ left: number }> {
  const { notes } = await vault.review.list(filter);
  for (const [index, { path }] of notes.entries()) {
    const goesOn = await reviewOne(vault, path, `${index + 1} of ${notes.length}`).catch(
      (error) => warn(asWarning(error)) ?? true,
    );
    if (!goesOn) break;
  }
  return { left: (await vault.review.list(filter)).notes.length };
}
