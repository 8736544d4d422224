import { asWarning } from '../../base/errors.ts';
import { compareText } from '../../base/fold.ts';
import { counted } from '../../base/strings.ts';
import { type Filter, noteFilter } from '../../recall/search/filter.ts';
import { openAttachment } from '../../store/gate/attachments.ts';
import type { Cleared, SeenNote } from '../../store/gate/cleared.ts';
import { openNote } from '../../store/gate/open.ts';
import type { View } from '../../store/gate/view.ts';
import { resolverOf } from '../../store/links/link-graph.ts';
import { linksOf, type NoteFile } from '../../store/note/note.ts';
import { isNotePath } from '../../store/note/paths.ts';
import type { Store } from '../../store/store.ts';
import { isExportable } from './format.ts';

export type ExportedNote = Cleared<NoteFile>;

/** What goes into an export. Every format is made from this alone, so none can hold more. */
export class Selection {
  readonly counts = { notes: 0, attachments: 0, privateNotes: 0, privateSpans: 0 };
  private readonly store: Store;
  private readonly view: View;
  private readonly chosen: SeenNote[];
  private readonly leftOut: string[];

  /** `own` is the vault as its user sees it, and `view` as the export may have it. */
  constructor(store: Store, own: View, view: View, filter: Filter) {
    this.store = store;
    this.view = view;
    const accept = noteFilter({ ...filter, all: true }, own);
    const matching = own.notes().filter(({ number }) => accept(number));
    this.chosen = matching.flatMap(({ path }) => view.noteAt(path) ?? []).sort((a, b) => compareText(a.path, b.path));
    this.counts.privateNotes = matching.length - this.chosen.length;
    this.leftOut = [...view.tree.skipped].map(([path, reason]) => `${path} is left out: ${reason}`);
  }

  /** Reads one note at a time. */
  *notes(): Generator<ExportedNote> {
    for (const seen of this.chosen) {
      let note: ExportedNote;
      try {
        note = openNote(this.store, this.view, seen);
      } catch (error) {
        this.leftOut.push(`${seen.path} is left out: ${asWarning(error)}`);
        continue;
      }
      this.counts.notes++;
      this.counts.privateSpans = this.view.censor?.counts.spans ?? 0;
      yield note;
    }
  }

  attachmentsOf(note: ExportedNote): string[] {
    const targets = linksOf(note).flatMap((link) => resolverOf(this.view).resolve(link, note.path) ?? []);
    return targets.filter((path) => !isNotePath(path) && isExportable(path));
  }

  async attachment(path: string): Promise<Cleared<Buffer> | undefined> {
    const { bytes, reason } = await openAttachment(this.store, this.view, path);
    if (bytes) this.counts.attachments++;
    else this.leftOut.push(`${path} is left out: ${reason}. Give --private to include it.`);
    return bytes;
  }

  /** Complete once all has been read. */
  warnings(): string[] {
    const { credentials = 0, links = 0 } = this.view.censor?.counts ?? {};
    const removed = [
      credentials > 0 && `Redacted ${counted(credentials, 'credential')}.`,
      links > 0 && `Removed ${counted(links, 'link')} to private notes.`,
    ].filter((sentence) => sentence !== false);
    return [...this.leftOut, ...removed.map((sentence) => `${sentence} Give --private to keep them.`)];
  }
}
