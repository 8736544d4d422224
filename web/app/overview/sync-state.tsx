import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../../lib/base/strings.ts';
import type { SyncResult } from '../../../lib/upkeep/sync/sync.ts';
import { send } from '../core/api.ts';
import { when } from '../core/format.ts';
import { hasFullAccess, type Status } from '../core/status.ts';
import { report } from '../parts/toast.tsx';

function withConflictsNamed({ conflicts, warnings }: SyncResult): { warnings: string[] } {
  const named = conflicts.map(({ path, kind, copy }) =>
    kind === 'clash'
      ? `Conflict in ${path}: the other version waits in Review.`
      : `Two new files were named ${path}; one is now ${copy}.`,
  );
  return { warnings: [...named, ...warnings] };
}

export function SyncState({ status }: { status: Status }): VNode {
  const [isBusy, setBusy] = useState(false);
  const { git } = status;
  if (!git)
    return (
      <p class="muted">
        This folder is not in git, so it has no history or sync. <code>sheaf init</code> adds both.
      </p>
    );
  const last = git.hasRemote ? git.lastSync : null;
  const sync = async (): Promise<void> => {
    setBusy(true);
    await report(send<SyncResult>('POST', '/sync', {}).then(withConflictsNamed), 'Synced.');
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
        <dd>{last ? `${when(last.at)}${last.error ? ', failed' : ''}` : 'never'}</dd>
      </dl>
      {last?.error && (
        <p class="notice">
          {last.error.message} {last.error.hint}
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
