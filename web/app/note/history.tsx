import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { HistoryResult } from '../../../lib/recall/history.ts';
import type { ShowResult } from '../../../lib/recall/show.ts';
import { send } from '../core/api.ts';
import { useData } from '../core/data.ts';
import { when } from '../core/format.ts';
import { withQuery } from '../core/router.ts';
import { hasFullAccess, may, type Status } from '../core/status.ts';
import { Unified } from '../parts/diff.tsx';
import { NoteRows } from '../parts/rows.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { report } from '../parts/toast.tsx';

const PAGE = 10;

export function History({ note, status }: { note: ShowResult; status: Status }): VNode {
  const [limit, setLimit] = useState(PAGE);
  const diff = hasFullAccess(status) ? 'true' : undefined;
  const history = useData<HistoryResult & { next: number | null }>(
    withQuery('/history', { note: note.path, diff, limit }),
  );
  const isUncommitted = status.git?.uncommitted.includes(note.path);
  const restore = (rev: string): Promise<boolean> =>
    report(send('POST', '/restore', { note: note.path, rev }, note.hash), 'Restored.');
  return (
    <Loaded from={history}>
      {({ commits, chain, next }) => (
        <div class="history">
          {chain && (
            <section>
              <h2>Replacements, oldest first</h2>
              <NoteRows notes={chain} detail={(one) => one.status ?? 'in use'} none="" />
            </section>
          )}
          {commits.length === 0 && <Empty title="No history yet">This note has not been committed.</Empty>}
          {commits.map((commit, at) => (
            <section key={commit.rev} class="commit">
              <header>
                <div>
                  <h2>{commit.subject}</h2>
                  <small>
                    {commit.actor} · {when(commit.date)} · {commit.rev.slice(0, 7)}
                  </small>
                </div>
                {(at > 0 || isUncommitted) && may(status, 'maintainer') && (
                  <button type="button" onClick={() => restore(commit.rev)}>
                    Restore
                  </button>
                )}
              </header>
              {commit.diff && <Unified diff={commit.diff} />}
            </section>
          ))}
          {next !== null && (
            <button type="button" onClick={() => setLimit(limit + PAGE)}>
              Show older
            </button>
          )}
        </div>
      )}
    </Loaded>
  );
}
