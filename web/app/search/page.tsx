import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { counted } from '../../../lib/base/strings.ts';
import type { Hit } from '../../../lib/recall/search/hit.ts';
import type { ListedNote } from '../../../lib/recall/search/listing.ts';
import { TYPING_PAUSE, useData } from '../core/data.ts';
import { setQuery, useTitle, withQuery } from '../core/router.ts';
import type { Status } from '../core/status.ts';
import { Icon } from '../parts/icon.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { Filters } from './filters.tsx';
import { HitView } from './hit.tsx';

/** A search has `hits`. Without words, the filters list `notes`. */
interface Found {
  hits?: Hit[];
  notes?: ListedNote[];
  total?: number;
  suggestion?: string;
  next: number | null;
}

const PAGE = 20;

/** The arrow keys walk from the box through the results. */
function moveFocus(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [...document.querySelectorAll<HTMLElement>('.query input, .hit h2 a')];
  const at = stops.indexOf(event.target as HTMLElement);
  if (!step || at < 0) return;
  event.preventDefault();
  stops[at + step]?.focus();
}

export function SearchPage({ query, status }: { query: URLSearchParams; status: Status }): VNode {
  const text = query.get('q') ?? '';
  const q = text.trim();
  const box = useRef<HTMLInputElement>(null);
  const [limit, setLimit] = useState(PAGE);
  const route = q ? '/search?explain=true' : '/notes?sort=date';
  const found = useData<Found>(`${route}&limit=${limit}&${query}`, TYPING_PAUSE);
  const notesOf = (data?: Found): ListedNote[] => data?.hits ?? data?.notes ?? [];
  useTitle(q || 'Search');
  useLayoutEffect(() => setLimit(PAGE), [query.toString()]);
  useLayoutEffect(() => box.current?.focus(), []);

  const results = (data: Found): VNode => {
    const notes = notesOf(data);
    const { suggestion, hits, total = 0, next } = data;
    return (
      <div aria-busy={found.isStale}>
        <p class="summary">
          <span role="status">
            {hits
              ? `${next ? 'The best ' : ''}${counted(hits.length, 'result')}`
              : `${counted(total, 'note')}, newest first`}
          </span>
          {suggestion && (
            <button type="button" onClick={() => setQuery('q', suggestion, 'push')}>
              Searched for “{suggestion}”
            </button>
          )}
          {Boolean(hits?.length) && <a href={withQuery('/graph', { q })}>Show in the graph</a>}
        </p>
        {notes.length === 0 && <Empty title="No notes match">Try other words, or fewer filters.</Empty>}
        {notes.map((note) => (
          <HitView key={note.path} note={note} />
        ))}
        {next !== null && limit < (hits ? 100 : 1000) && (
          <button type="button" onClick={() => setLimit(limit + PAGE)}>
            Show more
          </button>
        )}
      </div>
    );
  };
  return (
    <search class="page narrow" onKeyDown={moveFocus}>
      <h1 class="title">Search</h1>
      <label class="query">
        <Icon name="search" />
        <input
          ref={box}
          type="search"
          aria-label="Search notes"
          placeholder="Words, a question or a “phrase”"
          value={text}
          onInput={({ currentTarget }) => setQuery('q', currentTarget.value)}
        />
      </label>
      <Filters query={query} status={status} tags={notesOf(found.data).flatMap(({ tags }) => tags)} />
      <Loaded from={found}>{results}</Loaded>
    </search>
  );
}
