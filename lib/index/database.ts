import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import initSqlJs, { type Database as SqlDatabase, type SqlJsStatic, type Statement } from 'sql.js';

type SqlValue = number | string | Uint8Array | null;

const PAGE_SIZE = 4096;

let engine: Promise<SqlJsStatic> | undefined;

function loadEngine(): Promise<SqlJsStatic> {
  const wasm = readFileSync(createRequire(import.meta.url).resolve('sql.js/dist/sql-wasm.wasm'));
  return initSqlJs({ wasmBinary: wasm as unknown as ArrayBuffer });
}

/** An in-memory SQLite database that prepares each statement once. */
export class Database {
  private sql: SqlDatabase;
  private readonly statements = new Map<string, Statement>();

  private constructor(sql: SqlDatabase) {
    this.sql = sql;
    this.configure();
  }

  static async open(bytes?: Uint8Array): Promise<Database> {
    engine ??= loadEngine();
    return new Database(new (await engine).Database(bytes));
  }

  /** The cache can always be rebuilt, so a journal would only cost time. */
  private configure(): void {
    this.sql.run('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA locking_mode = EXCLUSIVE');
  }

  private prepared(query: string): Statement {
    let statement = this.statements.get(query);
    if (!statement) {
      statement = this.sql.prepare(query);
      this.statements.set(query, statement);
    }
    return statement;
  }

  script(queries: string): void {
    this.sql.run(queries);
  }

  run(query: string, ...values: SqlValue[]): void {
    this.prepared(query).run(values);
  }

  rows<Row extends SqlValue[]>(query: string, ...values: SqlValue[]): Row[] {
    const statement = this.prepared(query);
    const rows: Row[] = [];
    statement.bind(values);
    while (statement.step()) rows.push(statement.get() as Row);
    statement.reset();
    return rows;
  }

  value<Value extends SqlValue>(query: string, ...values: SqlValue[]): Value | undefined {
    return this.rows<[Value]>(query, ...values)[0]?.[0];
  }

  /** Stores a named value that is read back whole. */
  setState(key: string, value: string | ArrayBufferView): void {
    const bytes =
      typeof value === 'string' ? Buffer.from(value) : new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    this.run('INSERT OR REPLACE INTO state VALUES (?, ?)', key, bytes);
  }

  stateBytes(key: string): ArrayBuffer {
    const bytes = this.value<Uint8Array>('SELECT value FROM state WHERE key = ?', key) ?? new Uint8Array();
    return bytes.buffer as ArrayBuffer;
  }

  stateText(key: string): string {
    return Buffer.from(this.stateBytes(key)).toString();
  }

  /**
   * Makes room for the next transaction. sql.js grows its file in small steps and copies all of it each time.
   * SQLite ignores the zeros after its last page, and cuts off those that are left when it commits.
   */
  reserve(bytes: number): void {
    const content = this.export();
    const roomy = Buffer.alloc(content.length + Math.ceil(bytes / PAGE_SIZE) * PAGE_SIZE);
    roomy.set(content);
    this.sql.close();
    this.sql = new (this.sql.constructor as SqlJsStatic['Database'])(roomy);
    this.configure();
  }

  export(): Uint8Array {
    // sql.js reopens the database to export it, which frees the statements and resets the pragmas.
    const bytes = this.sql.export();
    this.statements.clear();
    this.configure();
    return bytes;
  }

  close(): void {
    this.sql.close();
  }
}
