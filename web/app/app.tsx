import type { VNode } from 'preact';
import { useCell } from './core/cell.ts';
import { useData } from './core/data.ts';
import { connection } from './core/live.ts';
import { address, notePathOf } from './core/router.ts';
import { may, type Status } from './core/status.ts';
import { GraphPage } from './graph/page.tsx';
import { NotePage } from './note/page.tsx';
import { OverviewPage } from './overview/page.tsx';
import { Bar } from './parts/bar.tsx';
import { Empty, Loaded } from './parts/states.tsx';
import { Toast } from './parts/toast.tsx';
import { ReviewPage } from './review/page.tsx';
import { SearchPage } from './search/page.tsx';

function pageAt(url: URL, status: Status): VNode {
  const path = notePathOf(url);
  if (path) return <NotePage key={path} path={path} url={url} status={status} />;
  if (url.pathname === '/') return <OverviewPage status={status} />;
  if (url.pathname === '/search') return <SearchPage query={url.searchParams} status={status} />;
  if (url.pathname === '/graph') return <GraphPage query={url.searchParams} />;
  if (url.pathname !== '/review')
    return (
      <Empty title="There is no such page">
        <a href="/">Go to the overview</a>
      </Empty>
    );
  if (may(status, 'maintainer')) return <ReviewPage chosen={url.searchParams.get('note')} />;
  return <Empty title="Review is for maintainers">Your token has the role {status.you.role}.</Empty>;
}

export function App(): VNode {
  const url = useCell(address);
  const isLost = useCell(connection) === 'lost';
  const status = useData<Status>('/status');
  return (
    <>
      <a class="skip" href="#app:main">
        Skip to content
      </a>
      <Bar status={status.data} pathname={url.pathname} />
      <main id="app:main" tabIndex={-1}>
        {isLost && (
          <p class="notice offline" role="alert">
            The server does not answer. If it was restarted, open the link that it printed.
          </p>
        )}
        <Loaded from={status}>{(data) => pageAt(url, data)}</Loaded>
      </main>
      <Toast />
    </>
  );
}
