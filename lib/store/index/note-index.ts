import { type Corpus, FIELDS } from '../../engine/rank/corpus.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import type { Summary } from '../note/summary.ts';
import { Catalog, type CatalogState } from './catalog.ts';
import { Database } from './database.ts';
import type { IndexEntry, Layout, StoredLink } from './entry.ts';
import { FtsCorpus } from './fts-corpus.ts';
import { Segments } from './segments.ts';
import { Vocabulary } from './vocabulary.ts';

export interface IndexedNote extends Summary {
  /** Its number in the index, which lasts until the note changes. */
  number: number;
  path: string;
}

/** What the index keeps outside its database. */
export interface IndexState {
  catalog: CatalogState;
  vocabulary: string;
}

// The tokenizer's last argument makes a space the only separator, since the text arrives analysed.
const SCHEMA = `
  PRAGMA auto_vacuum = FULL;
  CREATE VIRTUAL TABLE terms USING fts4(${FIELDS.join(', ')}, content="", matchinfo=fts3, tokenize=simple "" " ");
  CREATE TABLE notes (id INTEGER PRIMARY KEY, hash, problem, summary, properties, layout, links, mentions);`;
const BULK_BYTES = 1_000_000;
const INSERT_TERMS = `INSERT INTO terms (docid, ${FIELDS.join(', ')}) VALUES (?${', ?'.repeat(FIELDS.length)})`;

/** Searchable notes in an SQLite database. It knows nothing of files: they may come from a folder, git or a build. */
export class NoteIndex {
  readonly database: Database;
  readonly catalog: Catalog;
  readonly vocabulary: Vocabulary;
  /** The terms of the notes that a small update adds. A large one reads them all from the table. */
  private newTerms?: string[];
  private readonly known = new Map<number, IndexedNote>();
  private knowsAll = false;
  private derivations = new Map<unknown, unknown>();

  private constructor(database: Database, state?: IndexState) {
    this.database = database;
    this.catalog = new Catalog(state?.catalog);
    this.vocabulary = new Vocabulary(state?.vocabulary);
  }

  static async open(snapshot?: Uint8Array, state?: IndexState): Promise<NoteIndex> {
    const database = await Database.open(snapshot);
    if (!snapshot) database.script(SCHEMA);
    return new NoteIndex(database, state);
  }

  state(): IndexState {
    return { catalog: this.catalog.state(), vocabulary: this.vocabulary.text };
  }

  /** Runs `change`, which adds notes of about `bytes` in all, as one transaction. */
  update(bytes: number, change: () => void): void {
    const isBulk = bytes > BULK_BYTES;
    if (isBulk) this.database.reserve(1.5 * bytes);
    this.newTerms = isBulk ? undefined : [];
    this.database.script('BEGIN');
    try {
      change();
      // A bulk insert leaves many segments, and a term would have to be looked up in each.
      if (isBulk) this.database.script("INSERT INTO terms (terms) VALUES ('optimize')");
    } finally {
      this.database.script('COMMIT');
      this.vocabulary.add(
        this.newTerms?.flatMap((text) => text.split(' ')) ?? new Segments(this.database).termsStartingWith(''),
      );
    }
  }

  add(entry: IndexEntry): number {
    const { path, hash, problem = null, summary, properties, layout, links, mentions } = entry;
    const number = this.catalog.add(path, entry.flags, entry.lengths, entry.passageStarts);
    this.database.run(
      INSERT_TERMS,
      number,
      ...entry.fieldEnds.map((end, field, ends) => entry.terms.subarray(ends[field - 1] ?? 0, end)),
    );
    this.newTerms?.push(Buffer.from(entry.terms).toString());
    // Node converts text to and from UTF-8 far quicker than sql.js does.
    const columns = [summary, properties, layout, links, mentions].map((json) => Buffer.from(json));
    this.database.run('INSERT INTO notes VALUES (?, ?, ?, ?, ?, ?, ?, ?)', number, hash, problem, ...columns);
    if (this.knowsAll) this.known.set(number, { ...JSON.parse(summary), number, path });
    this.derivations = new Map();
    return number;
  }

  remove(number: number): void {
    this.catalog.remove(number);
    this.database.run('DELETE FROM notes WHERE id = ?', number);
    this.known.delete(number);
    this.derivations = new Map();
  }

  /** The result of `derive`, computed once for the notes as they are now. */
  derived<T>(derive: (index: NoteIndex) => T): T {
    if (!this.derivations.has(derive)) this.derivations.set(derive, derive(this));
    return this.derivations.get(derive) as T;
  }

  get corpus(): Corpus {
    return this.derived(corpusOf);
  }

  note(number: number): IndexedNote {
    let note = this.known.get(number);
    if (!note) {
      note = { ...this.json<Summary>('summary', number), number, path: this.catalog.path(number) };
      this.known.set(number, note);
    }
    return note;
  }

  notes(): IndexedNote[] {
    if (!this.knowsAll) {
      for (const [number, summary] of this.column<Summary>('summary')) {
        this.known.set(number, Object.assign(summary, { number, path: this.catalog.path(number) }));
      }
      this.knowsAll = true;
    }
    return [...this.known.values()];
  }

  hash(number: number): string | undefined {
    return this.database.value<string>('SELECT hash FROM notes WHERE id = ?', number);
  }

  properties(number: number): Properties {
    return this.json('properties', number);
  }

  layout(number: number): Layout {
    return this.json('layout', number);
  }

  links(): [number: number, links: StoredLink[]][] {
    return this.column('links');
  }

  /** What each note points at in ways that make no edge of the graph. */
  mentions(): [number: number, mentions: StoredLink[]][] {
    return this.column('mentions');
  }

  linksOf(number: number): StoredLink[] {
    return this.json('links', number);
  }

  hashes(): [number: number, hash: string][] {
    return this.column(`'"' || hash || '"'`);
  }

  problems(): { path: string; problem: string }[] {
    const rows = this.database.rows<[number, string]>('SELECT id, problem FROM notes WHERE problem IS NOT NULL');
    return rows.map(([number, problem]) => ({ path: this.catalog.path(number), problem }));
  }

  private json<T>(column: string, number: number): T {
    return JSON.parse(this.text(`SELECT ${column} FROM notes WHERE id = ?`, number) || '{}');
  }

  /** A column of every note, read as one value, since stepping through rows from JavaScript is slow. */
  private column<T>(name: string): [number, T][] {
    const query = `SELECT CAST(group_concat('[' || id || ',' || ${name} || ']') AS BLOB) FROM notes`;
    return JSON.parse(`[${this.text(query)}]`);
  }

  private text(query: string, ...values: number[]): string {
    const bytes = this.database.value<Uint8Array>(query, ...values);
    return bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString() : '';
  }

  close(): void {
    this.database.close();
  }
}

function corpusOf({ database, catalog, vocabulary }: NoteIndex): Corpus {
  return new FtsCorpus(database, catalog, vocabulary);
}
