import { basename } from 'node:path';
import { hashOf } from '../../../store/note/note.ts';
import { deriveTitle } from '../../../store/note/title.ts';
import { stripSecrets } from '../../../store/secrets/strip.ts';
import type { Finding, ImportOptions, ReadContext, SourceReader } from '../reader.ts';
import { sourceOf } from '../sources.ts';
import { Column } from '../tables/column.ts';
import { recordOf, type TableRecord } from '../tables/record.ts';
import { assignRoles, describeRoles, type Roles } from '../tables/roles.ts';
import type { Table } from '../tables/table.ts';
import { type TextFile, textFile } from '../tables/text.ts';

async function openTable(file: TextFile): Promise<Table> {
  if (/\.(?:json|jsonl|ndjson)$/i.test(file.path)) return (await import('../tables/json.ts')).jsonTable(file);
  return (await import('../tables/delimited.ts')).delimitedTable(file);
}

async function survey(table: Table, { dates }: ImportOptions): Promise<Map<string, Column>> {
  const columns = new Map<string, Column>();
  for await (const row of table.rows()) {
    if ('problem' in row) continue;
    for (const [key, value] of row.values) {
      if (!columns.has(key)) columns.set(key, new Column(key, table.delimiter, dates));
      columns.get(key)?.observe(value, row.line);
    }
  }
  return columns;
}

/** Stripped here, because two keys that differ only in a secret are the same in the vault. */
function keyOf({ id, title, body }: TableRecord): string {
  return stripSecrets(id || title || deriveTitle(body));
}

async function sharedKeys(table: Table, roles: Roles): Promise<Set<string>> {
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for await (const row of table.rows()) {
    if ('problem' in row) continue;
    const key = keyOf(recordOf(row.values, roles, new Map()));
    (seen.has(key) ? shared : seen).add(key);
  }
  return shared;
}

/** The file is streamed once for its columns, once for its keys, and once for its notes. */
async function* read(location: string, { options, isKnown }: ReadContext): AsyncGenerator<Finding> {
  const file = textFile(location);
  const origin = sourceOf(location);
  const table = await openTable(file);
  const columns = await survey(table, options);
  const roles = assignRoles(location, [...columns.values()], columns.size > 0 ? options.map : {});
  const shared = await sharedKeys(table, roles);

  const notices = [columns.size > 0 ? describeRoles(roles) : 'It holds no records.', ...table.notices];
  if (file.guessed) notices.push(`It was read as ${file.encoding}. If letters look wrong, save it as UTF-8.`);
  for (const column of columns.values()) notices.push(...column.doubts());
  if (shared.size > 0) {
    const cure = 'Name a column that differs in each with --map COLUMN=id.';
    notices.push(`Records share a key, such as "${[...shared][0]}", so a change to one makes a new note. ${cure}`);
  }
  for (const notice of notices) yield { notice: `${basename(location)}: ${notice}` };
  if (columns.size === 0) yield { incomplete: `${origin} holds no records. Check that it was saved whole.` };

  const firstLines = new Map<string, number>();
  for await (const row of table.rows()) {
    const skipped = `${origin}:${row.line}`;
    if ('problem' in row) {
      yield { skipped, reason: row.problem };
      continue;
    }
    const record = recordOf(row.values, roles, columns);
    const { title, body, properties } = record;
    const keys = Object.keys(properties).sort();
    if (!title && !body && keys.length === 0) continue;
    const version = hashOf(JSON.stringify([title, body, keys.map((key) => [key, properties[key]])]));
    const key = keyOf(record);
    if (/^(?:(?:grand |sub)?totals?:?|[\p{Sc}%])$/iu.test(key))
      yield { notice: `${skipped} looks like totals or units. If it is no record, delete it and import with --prune.` };
    let source = `${origin}#${key}`;
    if (shared.has(key)) {
      const first = firstLines.get(version);
      if (first) {
        yield { skipped, reason: `It repeats line ${first}, which was imported.`, isGone: true };
        continue;
      }
      firstLines.set(version, row.line);
      // Content tells namesakes apart in any order. One that came in before the others keeps its source.
      if (!isKnown(source, version)) source += `~${version.slice(0, 8)}`;
    }
    yield { item: { source, title, body, properties, version } };
  }
}

export const reader: SourceReader = { read };
