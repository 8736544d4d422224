import { SheafError } from '../base/errors.ts';
import { counted } from '../base/strings.ts';
import { notesNamed } from '../store/find-note.ts';
import { type ClearedText, joined, type SeenNote } from '../store/gate/cleared.ts';
import type { View } from '../store/gate/view.ts';
import type { Store } from '../store/store.ts';

/** `notes/Handbook.md:120`, as a search prints it, in its two parts. A note that has that whole name keeps it. */
export function splitLine(store: Store, view: View, name: string): [name: string, line?: number] {
  const [, bare, line] = /^(.+):(\d+)$/.exec(name) ?? [];
  return bare && notesNamed(store, view, name).length === 0 ? [bare, Number(line)] : [name];
}

function passageCount(view: View, note: SeenNote): number {
  return view.index.layout(note.number).passages.length;
}

/** Passages are numbered from 1. A note without a body has one, which is empty. */
export function numberedPassage(view: View, note: SeenNote, number: number): ClearedText {
  const count = Math.max(1, passageCount(view, note));
  if (Number.isInteger(number) && number >= 1 && number <= count) return view.passage(note, number - 1).text;
  throw new SheafError(
    'not_found',
    `${note.path} has no passage ${number}: it has ${counted(count, 'passage')}.`,
    'Search again, as the note may have changed.',
  );
}

/** A very long line is cut into several passages. A line of the frontmatter gives the first. */
export function passagesOnLine(view: View, note: SeenNote, line: number): ClearedText {
  const passages = Array.from({ length: passageCount(view, note) }, (_, at) => view.passage(note, at));
  const lastLineOf = (first: number, text: string): number => first + text.replace(/\n$/, '').split('\n').length - 1;
  const wanted = Math.max(line, passages[0]?.line ?? 1);
  const onLine = passages.filter(({ line: first, text }) => first <= wanted && wanted <= lastLineOf(first, text));
  if (onLine.length > 0 || passages.length === 0)
    return joined(
      onLine.map(({ text }) => text),
      '',
    );
  throw new SheafError('not_found', `${note.path} has no line ${line}.`, 'Search again, as the note may have changed.');
}
