import { readFileSync } from 'node:fs';
import { nameKey } from '../base/fold.ts';
import type { View } from '../store/gate/view.ts';
import { dayOf, timestamp } from '../store/note/dates.ts';
import type { Properties } from '../store/note/frontmatter/yaml-values.ts';
import { type Note, parseNoteFile } from '../store/note/note.ts';
import { safeName } from '../store/note/paths.ts';
import type { Store } from '../store/store.ts';
import { readIfPresent } from '../store/system/files.ts';
import { packagePath } from '../store/system/places.ts';

/** The vault's `templates/<type>.md`, else the starter's. */
export function findTemplate(store: Store, { tree }: View, type: string): Note | undefined {
  const wanted = `templates/${nameKey(safeName(type))}.md`;
  const own = tree.entries.find(
    ({ path, number }) => number >= 0 && path.length === wanted.length && nameKey(path) === wanted,
  );
  const bytes = own ? readFileSync(store.fileOf(own.path)) : readIfPresent(packagePath('starter', wanted));
  return bytes && parseNoteFile(wanted, bytes);
}

/** Fills in `{{title}}`, `{{date}}`, `{{time}}` and `{{text}}`. Without `{{text}}`, the text goes above the sections. */
export function applyTemplate(template: Note, title: string, text: string): { properties: Properties; body: string } {
  const values: Record<string, string> = { title, text, date: dayOf(Date.now()), time: timestamp().slice(11, 16) };
  const fill = (source: string): string =>
    source.replace(/\{\{ *(title|text|date|time)(?::[^}]*)? *\}\}/g, (_, name) => values[name] ?? '');
  const properties = JSON.parse(JSON.stringify(template.properties), (_, value) =>
    typeof value === 'string' ? fill(value) : value,
  );
  if (template.body.includes('{{text}}')) return { properties, body: fill(template.body).trim() };
  // Text that has headings has its own structure.
  if (/^#{1,6} /m.test(text)) return { properties, body: text };
  const [, heading = '', sections = ''] = /^\s*(# .*\n)?([\s\S]*)$/.exec(fill(template.body)) ?? [];
  return { properties, body: [heading.trim(), text, sections.trim()].filter(Boolean).join('\n\n') };
}
