import type { ComponentChildren, VNode } from 'preact';
import { counted } from '../../../lib/base/strings.ts';
import type { Task } from '../../../lib/capture/task.ts';
import type { ListedNote } from '../../../lib/recall/search/listing.ts';
import type { Overview } from '../../../lib/recall/usage/overview.ts';
import { useData } from '../core/data.ts';
import { when } from '../core/format.ts';
import { useTitle, withQuery } from '../core/router.ts';
import { may, type Status } from '../core/status.ts';
import { NoteRows } from '../parts/rows.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { MonthChart } from './month-chart.tsx';
import { SyncState } from './sync-state.tsx';

const SHOWN = 5;

function Card({ title, wide, children }: { title: string; wide?: boolean; children: ComponentChildren }): VNode {
  return (
    <section class={wide ? 'card wide' : 'card'}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

function Figure({ label, value, href }: { label: string; value?: number; href: string }): VNode {
  return (
    <a class="card figure" href={href}>
      {label} <strong>{value?.toLocaleString('en') ?? '–'}</strong>
    </a>
  );
}

function taskState({ status, blockedBy, priority }: Task): VNode {
  if (blockedBy.length > 0)
    return (
      <span class="badge" data-kind="blocked">
        blocked
      </span>
    );
  return (
    <span class="badge" data-kind={status}>
      {status === 'doing' ? 'doing' : `P${priority}`}
    </span>
  );
}

function Projects({ status: { projects = [] } }: { status: Status }): VNode {
  if (projects.length === 0) return <p class="muted">No note belongs to a project yet.</p>;
  return (
    <ul class="rows">
      {projects.map(({ name, notes, openTasks }) => (
        <li key={name}>
          <a href={withQuery('/search', { project: name })}>
            <span>{name}</span>{' '}
            <small>
              {counted(notes, 'note')}
              {openTasks > 0 && ` · ${counted(openTasks, 'task')}`}
            </small>
          </a>
        </li>
      ))}
    </ul>
  );
}

export function OverviewPage({ status }: { status: Status }): VNode {
  useTitle('Overview');
  const overview = useData<Overview>('/overview');
  const tasks = useData<{ tasks: Task[]; total: number }>(`/tasks?limit=${SHOWN}`);
  const sessions = useData<{ sessions: (ListedNote & { updated?: string })[]; total: number }>(
    `/sessions?limit=${SHOWN}`,
  );
  const newest = useData<{ notes: ListedNote[] }>(`/notes?sort=date&limit=${SHOWN}`);
  if (status.notes + status.review === 0) {
    return (
      <Empty title="No notes yet">
        Run <code>sheaf add</code>, or put markdown files in the vault. They show up here at once.
      </Empty>
    );
  }
  return (
    <div class="page">
      <h1 class="title">Overview</h1>
      <div class="figures">
        <Figure label="Notes" value={status.notes} href="/search" />
        <Figure label="Open tasks" value={tasks.data?.total} href="/search?type=task" />
        <Figure label="Conversations" value={sessions.data?.total} href="/search?type=session" />
        {may(status, 'maintainer') && <Figure label="To review" value={status.review} href="/review" />}
      </div>
      <div class="cards">
        <Card title="Notes over time" wide>
          <Loaded from={overview}>{({ months }) => <MonthChart months={months} />}</Loaded>
        </Card>
        <Card title="Sync">
          <SyncState status={status} />
        </Card>
        <Card title="Tasks">
          <Loaded from={tasks}>
            {(data) => (
              <NoteRows notes={data.tasks} detail={taskState} none="Nothing to do. sheaf task add makes a task." />
            )}
          </Loaded>
        </Card>
        <Card title="Projects">
          <Projects status={status} />
        </Card>
        <Card title="Recent conversations">
          <Loaded from={sessions}>
            {(data) => (
              <NoteRows
                notes={data.sessions}
                detail={(one) => when(one.updated ?? one.created)}
                none="None yet. sheaf session import brings in your agents’."
              />
            )}
          </Loaded>
        </Card>
        <Card title="Newest notes">
          <Loaded from={newest}>
            {({ notes }) => <NoteRows notes={notes} detail={({ created }) => when(created)} none="None yet." />}
          </Loaded>
        </Card>
        <Card title="Notes that help">
          <Loaded from={overview}>
            {({ helpful }) => (
              <NoteRows
                notes={helpful.slice(0, SHOWN)}
                detail={({ credit, uses }) =>
                  credit > 0 ? `+${Number(credit.toFixed(1))} feedback` : counted(uses, 'use')
                }
                none="Notes show up here once agents use them or give feedback."
              />
            )}
          </Loaded>
        </Card>
        <Card title={overview.data ? `Never used · ${overview.data.unusedCount.toLocaleString('en')}` : 'Never used'}>
          <Loaded from={overview}>
            {({ unused }) => (
              <NoteRows
                notes={unused.slice(0, SHOWN)}
                detail={({ created }) => when(created)}
                none="Every note has been used."
              />
            )}
          </Loaded>
        </Card>
      </div>
    </div>
  );
}
