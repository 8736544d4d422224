import { SheafError } from '../../../base/errors.ts';
import type { Column } from './column.ts';
import { columnKey } from './table.ts';

const USUAL_NAMES = {
  id: ['id', '_id', 'uuid', 'guid', 'uid', 'key', 'sku', 'slug'],
  title: ['title', 'name', 'full_name', 'subject', 'headline', 'question', 'term', 'summary', 'label'],
  body: ['body', 'content', 'text', 'markdown', 'notes', 'note', 'description', 'answer', 'definition', 'details'],
};
const LONG_TEXT = 60;

/** Keys that would change how Sheaf treats a note, which a column of the same name does not mean. */
const CONTROL_KEY =
  /^(?:id|title|review(?:ed.*)?|source(?:_hash|_key|_gone)?|conflict_.*|supersede[sd].*|previous_status|pinned|publish|cites|__proto__)$/;
const MEANINGFUL = /^(?:private|tags?|aliases|created|updated|type|project|status)$/;

export interface Roles {
  id?: string;
  title?: string;
  body: string[];
  /** The property that a column becomes. */
  properties: Map<string, string>;
}

function checkedMap(file: string, keys: string[], map: Record<string, string>): Map<string, string> {
  const given = new Map<string, string>();
  for (const [name, written] of Object.entries(map)) {
    const role = columnKey(written) || 'skip';
    if (!keys.includes(columnKey(name)))
      throw new SheafError('usage', `${file} has no column "${name}".`, `Its columns are: ${keys.join(', ')}.`);
    if (role !== 'body' && role !== 'skip' && [...given.values()].includes(role))
      throw new SheafError('usage', `--map makes two columns of ${file} the ${role}.`, 'Choose one of them.');
    given.set(columnKey(name), role);
  }
  return given;
}

/** What each column is for: as `map` says, else by its name, else by its values. */
export function assignRoles(file: string, columns: Column[], map: Record<string, string> = {}): Roles {
  const keys = columns.map(({ key }) => key);
  const roles = checkedMap(file, keys, map);
  const having = (role: string): string[] => keys.filter((key) => roles.get(key) === role);
  const free = (): Column[] => columns.filter(({ key, filled }) => filled && !roles.has(key) && !MEANINGFUL.test(key));
  const assign = (role: string, column: Column | undefined): void => {
    if (column && having(role).length === 0) roles.set(column.key, role);
  };
  for (const [role, names] of Object.entries(USUAL_NAMES)) {
    for (const name of names)
      assign(
        role,
        free().find(({ key }) => key === name),
      );
  }
  const wordy = (): Column[] => free().filter(({ texts, filled }) => texts * 2 > filled);
  const average = ({ length, texts }: Column): number => length / texts;
  assign(
    'title',
    wordy().find(({ key }) => /(?:name|title)$/.test(key)),
  );
  assign(
    'title',
    wordy().find((column) => average(column) <= LONG_TEXT),
  );
  assign(
    'body',
    wordy()
      .sort((a, b) => average(b) - average(a))
      .find((column) => average(column) > LONG_TEXT),
  );

  const properties = new Map<string, string>();
  const taken = new Set(roles.values());
  for (const { key, holdsRetired } of columns) {
    const role = roles.get(key);
    if (role === 'title' || role === 'body' || role === 'skip') continue;
    const isMapped = role !== undefined && role !== 'id';
    let name = isMapped ? role : key;
    const isReserved = isMapped
      ? /^(?:source_|conflict_|__proto__)/.test(name)
      : CONTROL_KEY.test(name) || taken.has(name) || (name === 'status' && holdsRetired);
    if (isReserved) {
      do name = `record_${name}`;
      while (keys.includes(name));
    }
    properties.set(key, name);
  }
  return { id: having('id')[0], title: having('title')[0], body: having('body'), properties };
}

export function describeRoles({ id, title, body, properties }: Roles): string {
  const others = [...properties].map(([key, name]) => (key === name ? key : `${key} (as ${name})`));
  const parts = { Title: title, Body: body.join(', '), Id: id, Properties: others.join(', ') };
  const sentences = Object.entries(parts).map(([role, names]) => `${role}: ${names || 'none'}.`);
  return `${sentences.join(' ')} Change this with --map COLUMN=ROLE.`;
}
