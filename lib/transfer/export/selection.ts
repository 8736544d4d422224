import { asWarning } from '../../base/errors.ts';
import { compareText } from '../../base/fold.ts';
import { reasonToLeaveOut } from '../../publish/build/rules.ts';
import { type Filter, noteFilter } from '../../recall/search/filter.ts';
import { readNote } from '../../store/find-note.ts';
import type { View } from '../../store/gate/view.ts';
import { LinkResolver } from '../../store/links/resolver.ts';
import { linksOf, type NoteFile, parseNoteFile } from '../../store/note/note.ts';
import { isNotePath } from '../../store/note/paths.ts';
import { privateSpans } from '../../store/note/private.ts';
import { cut } from '../../store/note/ranges.ts';
import type { Store } from '../../store/store.ts';
import { isExportable } from './format.ts';

/** Frontmatter that cannot be read may still have been meant to say so. */
function isPrivate(note: NoteFile): boolean {
  if (note.problem && /^\W*private\W*:/im.test(note.text)) return true;
  return reasonToLeaveOut(note, {}) === 'private';
}

/** What goes into an export. Every format is made from this alone, so none can hold more. */
export class Selection {
  readonly warnings: string[];
  readonly counts = { notes: 0, attachments: 0, privateNotes: 0, privateSpans: 0 };
  private readonly store: Store;
  private readonly view: View;
  private readonly paths: string[];
  private readonly withPrivate: boolean;
  private resolver?: LinkResolver;

  constructor(store: Store, view: View, filter: Filter, withPrivate: boolean) {
    this.store = store;
    this.view = view;
    this.withPrivate = withPrivate;
    const accept = noteFilter({ ...filter, all: true }, view);
    const notes = view.index.notes().filter(({ number }) => accept(number));
    this.paths = notes.map(({ path }) => path).sort(compareText);
    this.warnings = [...view.tree.skipped].map(([path, reason]) => `${path} is left out: ${reason}`);
  }

  /** Reads one note at a time. */
  *notes(): Generator<NoteFile> {
    for (const path of this.paths) {
      const note = this.read(path);
      if (!note) continue;
      this.counts.notes++;
      yield note;
    }
  }

  private read(path: string): NoteFile | undefined {
    let note: NoteFile;
    try {
      note = readNote(this.store, path);
    } catch (error) {
      this.warnings.push(`${path} is left out: ${asWarning(error)}`);
      return undefined;
    }
    if (this.withPrivate) return note;
    if (isPrivate(note)) {
      this.counts.privateNotes++;
      return undefined;
    }
    const spans = privateSpans(note.text);
    this.counts.privateSpans += spans.length;
    return spans.length > 0 ? parseNoteFile(path, Buffer.from(cut(note.text, spans))) : note;
  }

  attachmentsOf(note: NoteFile): string[] {
    const { tree, index } = this.view;
    this.resolver ??= new LinkResolver([...index.notes(), ...tree.paths('attachment').map((path) => ({ path }))]);
    const targets = linksOf(note).flatMap((link) => this.resolver?.resolve(link, note.path) ?? []);
    return targets.filter((path) => !isNotePath(path) && isExportable(path));
  }
}
