import { SheafError } from '../base/errors.ts';
import { oneLine } from '../base/strings.ts';
import type { View } from '../store/gate/view.ts';
import { timestamp } from '../store/note/dates.ts';
import { normalizeLineEnds } from '../store/note/encoding.ts';
import type { Properties } from '../store/note/frontmatter/yaml-values.ts';
import { parseNote } from '../store/note/note.ts';
import { distinctNames, property, tagsOf, textOf } from '../store/note/properties.ts';
import { deriveTitle } from '../store/note/title.ts';
import type { Store } from '../store/store.ts';
import { newId } from '../store/write/changes.ts';
import { applyTemplate, findTemplate } from './template.ts';

export interface NoteInput {
  /** Markdown. Frontmatter at its top becomes the note's properties. */
  body?: string;
  /** Derived from the body when absent. */
  title?: string;
  type?: string;
  tags?: string[];
  project?: string;
  /** Any other frontmatter. */
  properties?: Record<string, unknown>;
}

/** A new note before it has a file. */
export interface Draft {
  id: string;
  title: string;
  type: string;
  tags: string[];
  project?: string;
  properties: Properties;
  body: string;
}

/** Tags as Obsidian accepts them. */
export function writableTags(tags: unknown): string[] {
  return distinctNames(tagsOf(tags).map((tag) => tag.replace(/\s+/g, '-')));
}

/** Works out a new note's properties and body from the input, its own frontmatter and its type's template. */
export function draftNote(store: Store, current: View, input: NoteInput): Draft {
  const source = normalizeLineEnds(input.body ?? '').replace(/^\ufeff/, '');
  const head = parseNote('input.md', source);
  const text = source
    .slice(head.problem ? 0 : head.bodyStart)
    .replace(/^(?:[ \t]*\n)+/, '')
    .trimEnd();
  const given: Properties = {
    ...(head.problem ? {} : head.properties),
    // The new note's frontmatter is written afresh, and would no longer show the doubt.
    ...((head.summary.doubt || (head.problem && head.summary.private)) && { private: true }),
    ...input.properties,
  };
  const named = (key: 'title' | 'type' | 'project'): string | undefined =>
    oneLine(input[key] ?? '') || textOf(property(given, key));
  if (!text && !named('title')) {
    throw new SheafError(
      'usage',
      'There is nothing to add.',
      'Give the text as an argument, on standard input, or in $EDITOR.',
    );
  }
  const title = named('title') ?? deriveTitle(text);
  const type = named('type')?.toLowerCase() ?? 'note';
  const template = findTemplate(store, current, type);
  const { properties: defaults, body } = template
    ? applyTemplate(template, title, text)
    : { properties: {}, body: text };
  const tags = writableTags([property(defaults, 'tags'), property(given, 'tags'), input.tags].flatMap(tagsOf));
  const own = { id: newId(), title, type: type === 'note' ? undefined : type, tags, project: named('project') };
  const others = Object.entries({ ...defaults, created: timestamp(), ...given }).filter(
    ([key]) => !Object.hasOwn(own, key.toLowerCase()),
  );
  return { ...own, type, properties: { ...own, ...Object.fromEntries(others) }, body: body && `${body}\n` };
}
