import type { ComponentChildren, VNode } from 'preact';
import type { Data } from '../core/data.ts';
import { refresh } from '../core/live.ts';

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>{children}</p>
    </div>
  );
}

interface LoadedProps<Result> {
  from: Data<Result>;
  children(data: Result): ComponentChildren;
}

/** Data once shown outlasts a failure to read it again, and so does an editor inside. */
export function Loaded<Result>({ from: { data, error }, children }: LoadedProps<Result>): VNode {
  if (data) return <>{children(data)}</>;
  if (!error) return <p class="loading">Loading…</p>;
  return (
    <div class="empty" role="alert">
      <h2>{error.message}</h2>
      <p>{error.hint}</p>
      <button type="button" onClick={refresh}>
        Try again
      </button>
    </div>
  );
}
