import { structuredPatch } from 'diff';

/** A unified diff without file headers; empty when the texts are equal. */
export function unifiedDiff(before: string, after: string): string {
  const patch = structuredPatch('', '', before, after, '', '', { context: 2, timeout: 2000 });
  if (!patch) return '@@ too different to compare @@\n';
  return patch.hunks
    .map(
      ({ oldStart, oldLines, newStart, newLines, lines }) =>
        `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@\n${lines.join('\n')}\n`,
    )
    .join('');
}
