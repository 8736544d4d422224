import type { VNode } from 'preact';
import { counted } from '../../../lib/base/strings.ts';
import type { Overview } from '../../../lib/recall/usage/overview.ts';
import { withQuery } from '../core/router.ts';

const MONTHS = 12;

/** The year up to the latest note, with the months that have none. */
export function MonthChart({ months }: Pick<Overview, 'months'>): VNode {
  const counts = new Map(months.map(({ month, notes }) => [month, notes]));
  const thisMonth = new Date().toISOString().slice(0, 7);
  const last = months.findLast(({ month }) => month <= thisMonth)?.month ?? thisMonth;
  const bars = Array.from({ length: MONTHS }, (_, at) => {
    const date = new Date(`${last}-15`);
    date.setUTCMonth(date.getUTCMonth() + at + 1 - MONTHS);
    const month = date.toISOString().slice(0, 7);
    return { month, name: date.toLocaleDateString('en', { month: 'short' }), notes: counts.get(month) ?? 0 };
  });
  const most = Math.max(1, ...bars.map(({ notes }) => notes));
  return (
    <div class="chart">
      {bars.map(({ month, name, notes }) => (
        <a
          key={month}
          href={withQuery('/search', { since: month, until: month })}
          title={`${month}: ${counted(notes, 'note')}`}
        >
          {notes > 0 && notes}
          <i style={{ height: `${(notes / most) * 6}rem` }} />
          {name}
        </a>
      ))}
    </div>
  );
}
