import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { send } from '../core/api.ts';
import { counted, when } from '../core/format.ts';
import { hasFullAccess, type Status } from '../core/status.ts';
import { report } from '../parts/toast.tsx';

export function SyncState({ status }: { status: Status }): VNode {
  const [isBusy, setBusy] = useState(false);
  const { git } = status;
  if (!git)
    return (
      <p class="muted">
        This folder is not in git, so it has no history or sync. <code>sheaf init</code> adds both.
      </p>
    );
  const sync = async (): Promise<void> => {
    setBusy(true);
    await report(send('POST', '/sync', {}), 'Synced.');
    setBusy(false);
  };
  return (
    <>
      <dl class="facts">
        <dt>Branch</dt>
        <dd>{git.branch ?? 'none'}</dd>
        <dt>Uncommitted</dt>
        <dd>{counted(git.uncommitted.length, 'file')}</dd>
        <dt>Remote</dt>
        <dd>{git.hasRemote ? `${git.unpushed} to push, ${git.unpulled} to pull` : 'none'}</dd>
        <dt>Last sync</dt>
        <dd>{when(git.lastSync?.at) || 'never'}</dd>
      </dl>
      {git.lastSync?.error && (
        <p class="notice">
          {git.lastSync.error.message} {git.lastSync.error.hint}
        </p>
      )}
      {git.hasRemote && hasFullAccess(status) && (
        <button type="button" disabled={isBusy} onClick={sync}>
          {isBusy ? 'Syncing…' : 'Sync now'}
        </button>
      )}
    </>
  );
}
