import { readFileSync, statSync } from 'node:fs';
import { attempt } from '../../base/attempt.ts';
import { messageOf, SheafError } from '../../base/errors.ts';
import { loadSqlite } from '../../store/index/sqlite.ts';
import { readIfPresent } from '../../store/system/files.ts';
import { DATABASE_READERS } from './discover.ts';
import { type DatabaseReader, drifted, type Query, type StoredConversation } from './readers/reader.ts';
import { LOG_HEADER, withLogApplied } from './write-ahead-log.ts';

/** Up to this size a database is copied into memory, where nothing can disturb its agent. */
const SMALL = 32 * 2 ** 20;
const LARGEST_COPY = 2 ** 30;
const COPY_ATTEMPTS = 5;

interface Connection {
  query: Query;
  close(): void;
}

/** The part of `node:sqlite` that is used. Node has it from version 22.13. */
interface NodeSqlite {
  DatabaseSync: new (
    file: string,
    options: { readOnly: boolean },
  ) => { prepare(sql: string): { all(...values: string[]): object[] }; exec(sql: string): void; close(): void };
}

/** Reads only the pages that a query needs. */
function openInPlace(file: string): Connection | undefined {
  const sqlite = attempt(() => process.getBuiltinModule('node:sqlite')) as NodeSqlite | undefined;
  if (!sqlite) return undefined;
  const database = new sqlite.DatabaseSync(file, { readOnly: true });
  database.exec('PRAGMA busy_timeout = 2000; BEGIN');
  return {
    query: (sql, ...values) =>
      database
        .prepare(sql)
        .all(...values)
        .map(Object.values),
    close: () => database.close(),
  };
}

/** While a log keeps its header, all that is written to the main file comes from that log, and so does no harm. */
function consistentBytes(file: string): Buffer {
  const readLog = (): Buffer => readIfPresent(`${file}-wal`) ?? Buffer.alloc(0);
  for (let tries = 0; tries < COPY_ATTEMPTS; tries++) {
    const [header, modified] = [readLog().subarray(0, LOG_HEADER), statSync(file).mtimeMs];
    const [bytes, log] = [readFileSync(file), readLog()];
    const isSameLog = log.subarray(0, LOG_HEADER).equals(header);
    if (isSameLog && (log.length > 0 || statSync(file).mtimeMs === modified)) return withLogApplied(bytes, log);
  }
  throw new SheafError('locked', 'it kept changing while it was read.', 'Import again when the agent is idle.');
}

async function openCopy(file: string): Promise<Connection> {
  if (statSync(file).size > LARGEST_COPY)
    throw new SheafError('too_large', 'it is over 1 GB.', 'Run Sheaf on Node 22.13 or later, which reads any size.');
  const bytes = consistentBytes(file);
  const database = new (await loadSqlite(false)).Database(bytes);
  return { query: (sql, ...values) => database.exec(sql, values)[0]?.values ?? [], close: () => database.close() };
}

/** Hands over the conversations in an agent's database, those in its -wal file included. Nothing is written to it. */
export async function withConversations<Result>(
  file: string,
  use: (conversations: StoredConversation[], reader: DatabaseReader) => Result,
): Promise<Result> {
  const inFormat = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw drifted(`${messageOf(error)}.`);
    }
  };
  const connection = (statSync(file).size > SMALL && inFormat(() => openInPlace(file))) || (await openCopy(file));
  try {
    const query: Query = (sql, ...values) => inFormat(() => connection.query(sql, ...values));
    const reader = DATABASE_READERS.find(({ holds }) => holds(query));
    if (!reader) throw drifted('it does not have the tables of OpenCode or of Copilot CLI.');
    return use(reader.conversations(query, file), reader);
  } finally {
    connection.close();
  }
}
