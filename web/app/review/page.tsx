import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { QueuedNote } from '../../../lib/capture/review/queue.ts';
import { useData } from '../core/data.ts';
import { useKeys } from '../core/keys.ts';
import { setQuery, useTitle, withQuery } from '../core/router.ts';
import { Empty, Loaded } from '../parts/states.tsx';
import { Verbatim } from '../parts/verbatim.tsx';
import { Item } from './item.tsx';

interface Queue {
  notes: QueuedNote[];
  total: number;
}

export function ReviewPage({ chosen }: { chosen: string | null }): VNode {
  useTitle('Review');
  const queue = useData<Queue>('/review?limit=1000');
  /** Left out until the server's next list, so that the following note shows at once. */
  const [decided, setDecided] = useState<string[]>([]);
  useLayoutEffect(() => setDecided([]), [queue.data]);
  const notes = queue.data?.notes.filter(({ path }) => !decided.includes(path)) ?? [];
  const at = Math.max(
    0,
    notes.findIndex(({ path }) => path === chosen),
  );
  const current = notes[at]?.path;
  const move = (step: number): void => setQuery('note', notes[at + step]?.path ?? current ?? '');
  useKeys({ j: () => move(1), k: () => move(-1) });
  // With the note in the address, one that arrives meanwhile cannot slip under the reviewer's key.
  useLayoutEffect(() => {
    if (current && current !== chosen) setQuery('note', current);
    document.querySelector('.queue [aria-current]')?.scrollIntoView({ block: 'nearest' });
  }, [current, chosen]);
  const onDecided = (path: string): void => {
    // The new list can come before the verdict's answer. It shows its first note, and the reviewer may have moved on.
    const shown = new URLSearchParams(location.search).get('note');
    const hasMovedOn = shown !== path && shown !== notes.find((note) => note.path !== path)?.path;
    if (location.pathname === '/review' && !hasMovedOn) setQuery('note', (notes[at + 1] ?? notes[at - 1])?.path ?? '');
    setDecided([...decided, path]);
  };
  const page = ({ total }: Queue): VNode =>
    current ? (
      <div class="split review">
        <nav class="panel queue" aria-label="Queue">
          <h1>
            Review <small>{total} waiting</small>
          </h1>
          <ul class="rows">
            {notes.map(({ path, title, reason }) => (
              <li key={path}>
                <a href={withQuery('/review', { note: path })} aria-current={path === current ? 'true' : undefined}>
                  <span>
                    <Verbatim text={title} />
                  </span>{' '}
                  <small class="badge" data-kind={reason}>
                    {reason}
                  </small>
                </a>
              </li>
            ))}
          </ul>
          <p class="muted">
            <kbd>j</kbd> next <kbd>k</kbd> previous
          </p>
        </nav>
        <Item key={current} path={current} onDecided={onDecided} />
      </div>
    ) : (
      <Empty title="Nothing to review">What agents write, and what clashes in a sync, waits here for you.</Empty>
    );
  return <Loaded from={queue}>{page}</Loaded>;
}
