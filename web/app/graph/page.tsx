import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { counted } from '../../../lib/base/strings.ts';
import type { GraphResult } from '../../../lib/recall/graph/graph.ts';
import type { SearchResult } from '../../../lib/recall/search/search.ts';
import { TYPING_PAUSE, useData } from '../core/data.ts';
import { folderOf } from '../core/format.ts';
import { noteHref, setQuery, useTitle, withQuery } from '../core/router.ts';
import { Empty, Loaded } from '../parts/states.tsx';
import { type Dot, modelOf, otherEnd } from './model.ts';
import { Stage } from './stage.tsx';

const LISTED = 100;

/** Each neighbour once for each way in which it is linked. */
function neighbourRows(dot: Dot): [Dot, string][] {
  return dot.lines.map((line) => [otherEnd(line, dot), `${line.type ?? ''} ${line.from === dot ? '→' : '←'}`]);
}

function Explorer({ graph, query }: { graph: GraphResult; query: URLSearchParams }): VNode {
  const text = query.get('q') ?? '';
  const heading = useRef<HTMLHeadingElement>(null);
  // Most edits change no link, and must not shake the layout.
  const shape = useMemo(() => JSON.stringify(graph), [graph]);
  const model = useMemo(() => modelOf(graph), [shape]);
  const found = useData<SearchResult>(
    text.trim() ? withQuery('/search', { q: text, limit: 50 }) : undefined,
    TYPING_PAUSE,
  );
  const lit = useMemo(() => found.data && new Set(found.data.hits.map(({ path }) => path)), [found.data]);
  const chosen = model.byPath.get(query.get('note') ?? '');
  const listed = lit ? [...lit].flatMap((path) => model.byPath.get(path) ?? []) : model.dots.slice(0, LISTED);
  const rows = chosen
    ? neighbourRows(chosen)
    : listed.map((dot): [Dot, string] => [dot, lit ? folderOf(dot.path) : String(dot.links)]);
  const choose = (path: string): void => {
    setQuery('note', path, 'push');
    // The pressed button leaves with its list.
    heading.current?.focus();
  };
  const search = (typed: string): void => {
    if (chosen) setQuery('note', '');
    setQuery('q', typed);
  };
  return (
    <div class="split graph">
      <section class="panel">
        <h1>
          Graph{' '}
          <small>
            {counted(model.dots.length, 'note')}, {counted(model.lines.length, 'link')}
          </small>
        </h1>
        <input
          type="search"
          aria-label="Light up notes"
          placeholder="Light up notes about…"
          value={text}
          onInput={({ currentTarget }) => search(currentTarget.value)}
        />
        <h2 ref={heading} tabIndex={-1}>
          {chosen?.title ?? found.error?.message ?? (lit ? counted(listed.length, 'hit') : 'Most linked')}
        </h2>
        {chosen && (
          <div class="actions">
            <a class="button primary" href={noteHref(chosen.path)}>
              Open note
            </a>
            <button type="button" onClick={() => choose('')}>
              Show all
            </button>
          </div>
        )}
        <ul class="rows">
          {rows.map(([{ path, title, tone }, detail]) => (
            <li key={path + detail}>
              <button type="button" title={path} data-tone={tone} onClick={() => choose(path)}>
                <span>{title}</span> <small>{detail}</small>
              </button>
            </li>
          ))}
        </ul>
      </section>
      <Stage model={model} chosen={chosen?.path ?? ''} lit={lit} />
    </div>
  );
}

export function GraphPage({ query }: { query: URLSearchParams }): VNode {
  useTitle('Graph');
  const graph = useData<GraphResult>('/graph?view=all');
  return (
    <Loaded from={graph}>
      {(data) =>
        data.nodes.length > 0 ? (
          <Explorer graph={data} query={query} />
        ) : (
          <Empty title="Nothing to draw yet">Add notes, and link them with [[wikilinks]].</Empty>
        )
      }
    </Loaded>
  );
}
