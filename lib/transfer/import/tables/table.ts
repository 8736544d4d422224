import { stripVTControlCharacters } from 'node:util';

export interface BadRow {
  line: number;
  problem: string;
}

/** A record's values by column key, or why it cannot be read. */
export type Row = { line: number; values: Map<string, unknown> } | BadRow;

export interface Table {
  /** Reads the file from its start on each call. */
  rows(): AsyncIterable<Row>;
  /** What parts the cells. JSON has none, and its values have their own types. */
  delimiter?: string;
  notices: string[];
}

/** Without padding, NULs and a terminal's colour codes. */
export function cleanText(text: string): string {
  return stripVTControlCharacters(text).replaceAll('\0', '').trim();
}

/** `First Name` and `FIRST_NAME` are both `first_name`. */
export function columnKey(name: string): string {
  return name.normalize('NFC').trim().toLowerCase().replace(/\s+/g, '_');
}

/** A key for each name. Blank and repeated names are numbered, so that no value is lost. */
export function columnKeys(names: string[]): string[] {
  const keys = new Set<string>();
  for (const [index, name] of names.entries()) {
    const wanted = columnKey(name) || `column_${index + 1}`;
    let key = wanted;
    for (let count = 2; keys.has(key); count++) key = `${wanted}_${count}`;
    keys.add(key);
  }
  return [...keys];
}
