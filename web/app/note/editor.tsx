import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { encodePath } from '../../../lib/base/paths.ts';
import type { ShowResult } from '../../../lib/recall/show.ts';
import { type ApiError, request, send } from '../core/api.ts';
import { SideBySide } from '../parts/diff.tsx';
import { report } from '../parts/toast.tsx';
import { type Draft, drafts } from './drafts.ts';

/** `note` follows the file. The text in the box never does. */
export function Editor({ note, onClose }: { note: ShowResult; onClose(): void }): VNode {
  const box = useRef<HTMLTextAreaElement>(null);
  const [{ base, text }, setDraft] = useState<Draft>(drafts.get(note.path) ?? { base: note, text: note.body });
  /** The version that a save ran into, which the user has now been shown. */
  const [theirs, setTheirs] = useState<ShowResult>();
  const [isSaving, setSaving] = useState(false);
  const route = `/notes/${encodePath(note.path)}`;
  useLayoutEffect(() => box.current?.focus({ preventScroll: true }), []);

  const type = (typed: string): void => {
    setDraft({ base, text: typed });
    if (typed === base.body) drafts.delete(note.path);
    else drafts.set(note.path, { base, text: typed });
  };
  const close = (): void => {
    drafts.delete(note.path);
    onClose();
  };
  const write = (over: ShowResult): Promise<object> =>
    send<object>('PATCH', route, { replace: text }, over.hash).catch(async (error: ApiError) => {
      if (error.status !== 412) throw error;
      setTheirs(await request<ShowResult>(route));
      throw Object.assign(error, { message: 'Not saved.', hint: 'The note has changed.' });
    });
  const save = async (over: ShowResult): Promise<void> => {
    if (isSaving) return;
    setSaving(true);
    if (await report(write(over), 'Saved.')) close();
    else setSaving(false);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!(event.ctrlKey || event.metaKey) || !['s', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    // Only the button overwrites: a second press out of habit must not.
    if (!theirs) void save(base);
  };
  return (
    <div class="editor">
      {theirs && (
        <>
          <p class="notice" role="alert">
            This note changed while you were editing. Your text is kept below: take over what you need, then save.
            {theirs.body === base.body && ' Only its properties changed, and saving keeps them.'}
          </p>
          <SideBySide before={base.body} after={theirs.body} labels={['When you began', 'Now']} />
        </>
      )}
      {!theirs && !isSaving && note.hash !== base.hash && (
        <p class="notice">The file has changed. Saving will first show you how.</p>
      )}
      <textarea
        ref={box}
        aria-label="Markdown"
        value={text}
        readOnly={isSaving}
        onInput={({ currentTarget }) => type(currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <div class="actions">
        <button type="button" class="primary" disabled={isSaving} onClick={() => save(theirs ?? base)}>
          {theirs ? 'Save over their change' : 'Save'}
        </button>
        <button type="button" onClick={() => (text === base.body || confirm('Discard your changes?')) && close()}>
          Cancel
        </button>
      </div>
    </div>
  );
}
