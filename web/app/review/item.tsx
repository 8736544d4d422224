import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { encodePath } from '../../../lib/base/paths.ts';
import type { Reason } from '../../../lib/capture/review/queue.ts';
import type { ReviewItem } from '../../../lib/capture/review/review.ts';
import type { Written } from '../../../lib/store/write/plan.ts';
import { send } from '../core/api.ts';
import { useData } from '../core/data.ts';
import { when } from '../core/format.ts';
import { useKeys } from '../core/keys.ts';
import { navigate, noteHref } from '../core/router.ts';
import { SideBySide } from '../parts/diff.tsx';
import { NotePicker } from '../parts/note-picker.tsx';
import { NoteRows } from '../parts/rows.tsx';
import { Loaded } from '../parts/states.tsx';
import { report } from '../parts/toast.tsx';
import { Verbatim } from '../parts/verbatim.tsx';

const EFFECTS: Record<Reason, string> = {
  conflict: 'Two edits clashed. Approve takes this one, reject keeps the one in place, and merge keeps both.',
  flagged: 'Someone called this note wrong. Approve keeps it, and reject retracts it.',
  changed: 'An approved note was changed. Approve keeps the change, and reject undoes it.',
  replacement: 'This note replaces another. Reject removes it and brings the other back.',
  new: 'This note is new. Approve keeps it, and reject removes it.',
  proposed: 'This note was found automatically. Approve puts it to use, and reject removes it.',
};
const DONE = { approve: 'Approved.', reject: 'Rejected.', merge: 'Merged.' };

function effectOf({ reason, merges, isOrphan }: ReviewItem): string {
  if (isOrphan) return 'The note that this one clashed with is gone. Approve keeps this one, and reject removes it.';
  if (reason === 'conflict' && !merges) return 'Two edits clashed. Approve takes the copy, and reject removes it.';
  return EFFECTS[reason];
}

function Evidence({ item: { reason, text, comparison, similar } }: { item: ReviewItem }): VNode {
  // The comparison of a replacement leaves its properties out, and the reviewer must see all that is new.
  const isAllCompared = comparison && (reason === 'changed' || reason === 'conflict');
  return (
    <>
      {comparison && (
        <SideBySide
          before={comparison.before}
          after={comparison.after}
          labels={[`Before · ${comparison.path}`, 'If approved']}
        />
      )}
      {!isAllCompared && (
        <div class="diff">
          <strong>The whole file</strong>
          <pre>
            <Verbatim text={text} />
          </pre>
        </div>
      )}
      {similar.length > 0 && (
        <section>
          <h3>Similar notes</h3>
          <NoteRows notes={similar} detail={({ similarity }) => `${Math.round(similarity * 100)}% alike`} none="" />
        </section>
      )}
    </>
  );
}

export function Item({ path, onDecided }: { path: string; onDecided(path: string): void }): VNode {
  const [isBusy, setBusy] = useState(false);
  // A verdict may remove the note, so it is not read again meanwhile.
  const shown = useData<ReviewItem>(`/review/${encodePath(path)}`, 0, isBusy);
  const [isPicking, setPicking] = useState(false);
  const decide = async (verdict: keyof typeof DONE, into?: string): Promise<void> => {
    setBusy(true);
    // With the hash, a verdict cannot fall on text that arrived after this was shown.
    const sent = send<Written>('POST', `/review/${verdict}`, { note: path, into }, shown.data?.hash);
    if (await report(sent, DONE[verdict])) onDecided(path);
    else setBusy(false);
  };
  const actions = [
    { key: 'a', name: 'Approve', run: () => decide('approve') },
    { key: 'r', name: 'Reject', run: () => decide('reject') },
    { key: 'm', name: 'Merge', run: () => (shown.data?.merges === 'both sides' ? decide('merge') : setPicking(true)) },
    { key: 'e', name: 'Edit', run: () => navigate(`${noteHref(path)}?view=edit`) },
  ].filter(({ key }) => key !== 'm' || shown.data?.merges);
  // No verdict on a note that is not on screen yet, nor from a key that is held down.
  const isReady = shown.data && !isBusy;
  useKeys(
    Object.fromEntries(
      actions.map(({ key, run }) => [key, ({ repeat }: KeyboardEvent) => isReady && !repeat && run()]),
    ),
  );
  return (
    <article class="item">
      <Loaded from={shown}>
        {(item) => (
          <>
            <h2 class="title">
              <Verbatim text={item.title} />
            </h2>
            <p class="meta">
              <span class="badge" data-kind={item.reason}>
                {item.reason}
              </span>
              <span>
                <Verbatim
                  text={[
                    path,
                    item.author && `by ${item.author}`,
                    item.source && `from ${item.source}`,
                    when(item.created),
                  ]
                    .filter(Boolean)
                    .join(' · ')}
                />
              </span>
            </p>
            {item.origins && (
              <p class="meta">
                <Verbatim text={item.origins.description} />
              </p>
            )}
            <p class="muted">{effectOf(item)}</p>
            <div class="actions">
              {actions.map(({ key, name, run }) => (
                <button
                  key={key}
                  type="button"
                  class={key === 'a' ? 'primary' : undefined}
                  aria-keyshortcuts={key}
                  disabled={isBusy}
                  onClick={run}
                >
                  {name} <kbd>{key}</kbd>
                </button>
              ))}
            </div>
            <Evidence item={item} />
            {isPicking && (
              <NotePicker
                label="Merge into which note?"
                suggested={item.similar}
                onPick={(into) => decide('merge', into)}
                onClose={() => setPicking(false)}
              />
            )}
          </>
        )}
      </Loaded>
    </article>
  );
}
