import { SheafError } from '../../base/errors.ts';
import { lineFinder } from '../../base/lines.ts';
import { LruCache } from '../../base/lru-cache.ts';
import { lineAt } from '../../base/strings.ts';
import type { Layout } from '../index/entry.ts';
import type { FileTree } from '../index/file-tree.ts';
import type { IndexedNote, NoteIndex } from '../index/note-index.ts';
import type { IndexedFiles } from '../index/vault-index.ts';
import { decode } from '../note/encoding.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import { blank, splice } from '../note/ranges.ts';
import { judgeFor, type MarkedNote, type Reader, RIGHTS, scopeOf } from './audience.ts';
import type { Censor, ClearedBody } from './censor.ts';
import { type Cleared, type ClearedText, cleared, type SeenNote } from './cleared.ts';

export interface Passage {
  text: ClearedText;
  heading: ClearedText;
  /** Its first line in the file. */
  line: number;
}

export interface ViewOptions {
  reader: Reader;
  /** Held notes are listed with the others. */
  reviewing?: boolean;
  read(note: IndexedNote): Buffer | undefined;
  /** For a reader who does not get whole text. Others never load it. */
  censorFor?: (view: View) => Censor;
}

/** One note's file and its body, of which a reader is often given several parts. */
interface Reading {
  file?: string;
  /** The line of the file on which an offset into the body lies. */
  lineOf(offset: number): number;
  layout: Layout;
  body: ClearedBody;
}

/** Enough for the notes of a pack, which are each read several times. */
const KEPT_CHARACTERS = 1_000_000;
const READING_OVERHEAD = 1000;

/** The vault as it is now, for one reader: which notes they may see, and what those notes say to them. */
export class View implements IndexedFiles {
  readonly index: NoteIndex;
  readonly tree: FileTree;
  readonly reader: Reader;
  /** Why the reader may not see a note, or nothing if they may. */
  readonly whyHidden: (note: MarkedNote) => string | undefined;
  readonly inScope: (note: { project?: string }) => boolean;
  /** Some notes are out of the reader's sight. */
  readonly isRestricted: boolean;
  private readonly options: ViewOptions;
  private readonly censored = new Map<number, SeenNote>();
  private madeCensor?: Censor;
  private readonly readings = new LruCache<Reading>(KEPT_CHARACTERS);

  constructor({ index, tree }: IndexedFiles, options: ViewOptions) {
    this.index = index;
    this.tree = tree;
    this.options = options;
    this.reader = options.reader;
    this.whyHidden = judgeFor(this.reader);
    this.inScope = scopeOf(this.reader);
    this.isRestricted = !RIGHTS[this.reader.audience].wholeText || this.reader.projects !== undefined;
  }

  /** Absent for a reader who gets whole text. */
  get censor(): Censor | undefined {
    this.madeCensor ??= this.options.censorFor?.(this);
    return this.madeCensor;
  }

  readonly permits = (note: MarkedNote): boolean => this.whyHidden(note) === undefined;

  /** Whether searches and lists have the note. A held one is only in the review queue. */
  readonly canSee = (note: IndexedNote): boolean =>
    this.permits(note) && (note.review !== 'held' || this.options.reviewing === true);

  /** The notes that searches and lists have. */
  notes(): SeenNote[] {
    return this.index
      .notes()
      .filter(this.canSee)
      .map((note) => this.seen(note));
  }

  /** Those, and the held notes that the reader may review. */
  notesAndHeld(): SeenNote[] {
    return this.index
      .notes()
      .filter(this.permits)
      .map((note) => this.seen(note));
  }

  /** Nothing if the path has no note, or one out of sight. */
  noteAt(path: string | undefined): SeenNote | undefined {
    const number = this.tree.byPath.get(path ?? '')?.number ?? -1;
    return number >= 0 && this.permits(this.index.note(number)) ? this.note(number) : undefined;
  }

  /** For a number that a filter has let through. */
  note(number: number): SeenNote {
    const note = this.index.note(number);
    if (!this.permits(note)) throw new Error('A note out of sight reached the gate.');
    return this.seen(note);
  }

  private seen(note: IndexedNote): SeenNote {
    if (!note.needsCensor || !this.censor) return cleared(note);
    let seen = this.censored.get(note.number);
    if (!seen) {
      seen = cleared({ ...note, ...this.censor.particulars(note.path, this.fileOf(note) ?? '') });
      this.censored.set(note.number, seen);
    }
    return seen;
  }

  properties({ number, path }: SeenNote): Cleared<Properties> {
    const properties = this.index.properties(number);
    return this.censor?.properties(properties, path) ?? cleared(properties);
  }

  /** The note's wording. Spans and comments are blanked, for the owner too. */
  body(note: SeenNote): ClearedText {
    return this.readingOf(note).body.part(0, Number.POSITIVE_INFINITY);
  }

  /** The index holds no text, so a passage is cut from its file. */
  passage(note: SeenNote, passage: number): Passage {
    const { layout, body, lineOf } = this.readingOf(note);
    const start = layout.passages[passage - 1]?.[0] ?? 0;
    const [end, heading] = layout.passages[passage] ?? [0, ''];
    return {
      text: body.part(start, end),
      heading: body.heading(heading),
      line: lineOf(start),
    };
  }

  /** Whether the body has a span, a comment or anything else that its wording lacks. */
  hidesPartOf(note: SeenNote): boolean {
    const { hidden, omissions } = this.index.layout(note.number);
    return hidden.length > 0 || omissions !== undefined;
  }

  /** False in the instant between a change of the file and the next look at the vault. */
  isAsIndexed(note: SeenNote): boolean {
    return this.readingOf(note).file !== undefined;
  }

  /** Nothing if the file was removed or replaced in the instant since it was indexed. */
  private fileOf(note: IndexedNote): string | undefined {
    try {
      const bytes = this.options.read(note);
      return bytes && decode(bytes, note.path).text;
    } catch {
      return undefined;
    }
  }

  private readingOf(note: IndexedNote): Reading {
    const known = this.readings.get(String(note.number));
    if (known) return known;
    const layout = this.index.layout(note.number);
    const file = this.fileOf(note);
    const visible = file ? splice(blank(file.slice(layout.bodyStart), layout.hidden), layout.omissions ?? []) : '';
    const body = this.censor?.body(visible, note.path) ?? {
      part: (start: number, end: number) => cleared(visible.slice(start, end)),
      heading: (words: string) => cleared(words),
    };
    const linesAbove = lineAt(file ?? '', layout.bodyStart) - 1;
    const lineInBody = lineFinder(visible);
    const reading: Reading = { file, layout, body, lineOf: (offset) => linesAbove + lineInBody(offset) };
    this.readings.set(String(note.number), reading, READING_OVERHEAD + (file?.length ?? 0));
    return reading;
  }
}

/** Nobody writes a note where they could not see it. */
export function assertInScope(view: View, project: string | undefined): void {
  if (view.inScope({ project })) return;
  const where = project ? `The project "${project}" is` : 'Global notes are';
  throw new SheafError(
    'forbidden',
    `${where} not served here.`,
    "Use a project of this machine's profile, or of your token.",
  );
}
