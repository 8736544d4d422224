import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { TYPING_PAUSE, useData } from '../core/data.ts';
import { folderOf } from '../core/format.ts';
import { withQuery } from '../core/router.ts';

interface Choice {
  path: string;
  title: string;
}

interface Props {
  label: string;
  /** Offered until something is typed. Default: the newest notes. */
  suggested?: Choice[];
  onPick(path: string): void;
  onClose(): void;
}

export function NotePicker({ label, suggested = [], onPick, onClose }: Props): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [text, setText] = useState('');
  const [at, setAt] = useState(0);
  const [isEntered, setEntered] = useState(false);
  const q = text.trim();
  const newest = suggested.length > 0 ? undefined : '/notes?sort=date&limit=8';
  const { data, error, isStale } = useData<{ notes: Choice[] }>(
    q ? withQuery('/titles', { q, limit: 8 }) : newest,
    TYPING_PAUSE,
  );
  const notes = data?.notes ?? suggested;
  const pick = (path: string): void => {
    dialog.current?.close();
    onClose();
    onPick(path);
  };
  useLayoutEffect(() => dialog.current?.showModal(), []);
  // Enter may come before the answer to the last keystroke, and must not take an older one.
  useLayoutEffect(() => {
    if (!isEntered || isStale) return;
    setEntered(false);
    if (notes[at]) pick(notes[at].path);
  });
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined || event.isComposing) return;
    event.preventDefault();
    if (step === 0) setEntered(true);
    else setAt((at + step + notes.length) % notes.length || 0);
  };
  return (
    <dialog
      ref={dialog}
      class="picker"
      aria-label={label}
      onClose={onClose}
      onPointerDown={({ target }) => target === dialog.current && dialog.current?.close()}
    >
      <input
        role="combobox"
        aria-label={label}
        aria-expanded={notes.length > 0}
        aria-controls="app:choices"
        aria-activedescendant={notes[at] && `app:choice-${at}`}
        placeholder={label}
        value={text}
        onKeyDown={onKeyDown}
        onInput={({ currentTarget }) => {
          setText(currentTarget.value);
          setAt(0);
        }}
      />
      <div id="app:choices" role="listbox" aria-label="Notes" hidden={notes.length === 0}>
        {notes.map(({ path, title }, index) => (
          <button
            key={path}
            type="button"
            role="option"
            id={`app:choice-${index}`}
            tabIndex={-1}
            aria-selected={index === at}
            onClick={() => pick(path)}
          >
            <span>{title}</span> <small>{folderOf(path)}</small>
          </button>
        ))}
      </div>
      <p>
        {error?.message ??
          (notes.length === 0 && !isStale
            ? 'No note has such a title.'
            : '↑ ↓ to move · Enter to choose · Esc to close')}
      </p>
    </dialog>
  );
}
