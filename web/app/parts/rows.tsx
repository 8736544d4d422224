import type { ComponentChildren, VNode } from 'preact';
import { noteHref } from '../core/router.ts';

interface Props<Note> {
  notes: Note[];
  detail(note: Note): ComponentChildren;
  /** What to say when there are none. */
  none: string;
}

export function NoteRows<Note extends { path: string; title: string }>({ notes, detail, none }: Props<Note>): VNode {
  if (notes.length === 0) return <p class="muted">{none}</p>;
  return (
    <ul class="rows">
      {notes.map((note) => (
        <li key={note.path}>
          <a href={noteHref(note.path)}>
            <span>{note.title}</span> <small>{detail(note)}</small>
          </a>
        </li>
      ))}
    </ul>
  );
}
