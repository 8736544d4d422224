import { diffLines, diffWordsWithSpace } from 'diff';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Verbatim } from './verbatim.tsx';

interface Row {
  before: string;
  after: string;
}

const PATIENCE = { timeout: 300 };

/** Runs of lines, each shared or changed. A removal and the addition after it make one row. */
function rowsOf(before: string, after: string): Row[] {
  const changes = diffLines(before, after, PATIENCE);
  if (!changes) return [{ before, after }];
  const rows: Row[] = [];
  for (const { added, removed, value } of changes) {
    const last = rows.at(-1);
    if (added && last?.after === '') last.after = value;
    else rows.push({ before: added ? '' : value, after: removed ? '' : value });
  }
  return rows;
}

function rowView({ before, after }: Row): VNode {
  const isChanged = before !== after;
  const words = (isChanged && diffWordsWithSpace(before, after, PATIENCE)) || undefined;
  const side = (text: string, own: 'removed' | 'added', other: 'removed' | 'added'): VNode => {
    const Mark = own === 'added' ? 'ins' : 'del';
    const marked = words
      ?.filter((word) => !word[other])
      .map((word) => {
        const shown = <Verbatim text={word.value} />;
        return word[own] ? <Mark>{shown}</Mark> : shown;
      });
    return <pre class={isChanged && text ? own : undefined}>{marked ?? <Verbatim text={text} />}</pre>;
  };
  return (
    <>
      {side(before, 'removed', 'added')}
      {side(after, 'added', 'removed')}
    </>
  );
}

export function SideBySide({ before, after, labels }: Row & { labels: [string, string] }): VNode {
  const rows = useMemo(() => rowsOf(before, after).map(rowView), [before, after]);
  return (
    <div class="diff sides">
      <strong>
        <Verbatim text={labels[0]} />
      </strong>
      <strong>{labels[1]}</strong>
      {rows}
    </div>
  );
}

const LINE_KINDS: Record<string, string> = { '+': 'added', '-': 'removed', '@': 'hunk' };

/** A unified diff of one file. */
export function Unified({ diff }: { diff: string }): VNode {
  const lines = diff
    .replace(/^--- .*\n\+\+\+ .*\n/, '')
    .split('\n')
    .filter((line) => line && !line.startsWith('\\'));
  if (lines.length === 0) return <p class="muted">The text did not change.</p>;
  return (
    <div class="diff">
      {lines.map((line, at) => (
        <pre key={at} class={LINE_KINDS[line.charAt(0)]}>
          <Verbatim text={line} />
        </pre>
      ))}
    </div>
  );
}
