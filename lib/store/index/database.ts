import type { Database as SqlDatabase, SqlJsStatic, Statement } from 'sql.js';
import { loadSqlite } from './sqlite.ts';

type SqlValue = number | string | Uint8Array | null;

const PAGE_SIZE = 4096;

/** An in-memory SQLite database that prepares each statement once. */
export class Database {
  private sql: SqlDatabase;
  private readonly statements = new Map<string, Statement>();

  private constructor(sql: SqlDatabase) {
    this.sql = sql;
    this.configure();
  }

  static async open(bytes?: Uint8Array): Promise<Database> {
    return new Database(new (await loadSqlite()).Database(bytes));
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
