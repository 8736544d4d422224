import type { VNode } from 'preact';
import { setQuery } from '../core/router.ts';
import type { Status } from '../core/status.ts';

interface Props {
  query: URLSearchParams;
  status: Status;
  /** Those of the results on screen. */
  tags: string[];
}

const AGES: Record<string, string> = { '7d': 'Past week', '30d': 'Past month', '365d': 'Past year' };

export function Filters({ query, status, tags }: Props): VNode {
  const menu = (key: string, label: string, any: string, values: string[]): VNode => {
    const chosen = query.get(key) ?? '';
    return (
      <select
        aria-label={label}
        value={chosen}
        data-set={Boolean(chosen)}
        onChange={({ currentTarget }) => setQuery(key, currentTarget.value, 'push')}
      >
        <option value="">{any}</option>
        {[...new Set([...values, chosen])].filter(Boolean).map((value) => (
          <option key={value} value={value}>
            {(key === 'since' && AGES[value]) || value}
          </option>
        ))}
      </select>
    );
  };
  // An address can hold more than the menus show, and no filter may work unseen.
  const others = [...query].filter(
    ([key, value]) => ['until', 'path', 'status', 'asOf'].includes(key) || value !== query.get(key),
  );
  const remove = (key: string, value: string): void =>
    setQuery(
      key,
      query.getAll(key).filter((other) => other !== value),
      'push',
    );
  return (
    <div class="filters">
      {menu('type', 'Type', 'Any type', Object.keys(status.types))}
      {menu('project', 'Project', 'Any project', status.projects?.map(({ name }) => name) ?? [])}
      {menu('tag', 'Tag', 'Any tag', tags.toSorted())}
      {menu('since', 'Written since', 'Any time', Object.keys(AGES))}
      {others.map(([key, value]) => (
        <button
          key={key + value}
          type="button"
          data-set="true"
          title="Remove this filter"
          onClick={() => remove(key, value)}
        >
          {key}: {value} ×
        </button>
      ))}
      <label>
        <input
          type="checkbox"
          checked={query.has('all')}
          onChange={({ currentTarget }) => setQuery('all', currentTarget.checked ? 'true' : '', 'push')}
        />
        Retired too
      </label>
    </div>
  );
}
