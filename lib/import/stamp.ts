import { readFrontmatter } from '../note/frontmatter.ts';
import { composeNote, setProperties } from '../note/frontmatter-edit.ts';
import { hashOf } from '../note/note.ts';
import { distinctNames, property, tagsOf } from '../note/properties.ts';
import { deriveTitle } from '../note/title.ts';
import type { Properties } from '../note/yaml-values.ts';
import { oneLine } from '../text/plain.ts';
import { writableTags } from '../vault/draft.ts';
import type { ImportOptions, Item } from './reader.ts';

/*
 * An imported note ends its frontmatter with `source_hash: <version>-<text>`. The first half tells whether the source
 * has changed, and the second whether the note is still as it was written.
 */
const STAMP = /^source_hash: *["']?([\da-f]{12})-([\da-f]{12})["']? *\n/m;
const short = (text: string): string => hashOf(text).slice(0, 12);

/** The options that change what a note says are part of its version. */
export function versionOf(itemVersion: string, { project, type, tags, tagPaths, keepOriginal }: ImportOptions): string {
  return short(JSON.stringify([itemVersion, project, type, tags, tagPaths, keepOriginal]));
}

export function stampedVersion(text: string): string | undefined {
  return STAMP.exec(text)?.[1];
}

export function isAsImported(text: string): boolean {
  return STAMP.exec(text)?.[2] === short(withoutStamp(text));
}

export function withoutStamp(text: string): string {
  return text.replace(STAMP, '');
}

/** Stamps `text` as the import of `imported`, which it differs from where the user's edits were merged in. */
export function stamped(text: string, version: string, imported: string = text): string {
  const end = readFrontmatter(text).block?.end ?? 0;
  return `${text.slice(0, end)}source_hash: "${version}-${short(imported)}"\n${text.slice(end)}`;
}

export function titleOf({ title, body }: Item): string {
  return oneLine(title ?? '') || deriveTitle(body);
}

/** The note's text, without its stamp. A `source` of its own stays, and the import's goes into `source_key`. */
export function textOf(item: Item, options: ImportOptions): string {
  const head = item.isWholeFile ? readFrontmatter(item.body) : undefined;
  const own: Properties = { ...head?.properties, ...item.properties };
  const ownTags = tagsOf(property(own, 'tags'));
  const tags = distinctNames([...ownTags, ...writableTags(options.tags)]);
  const added: Properties = {
    ...item.properties,
    ...(options.type && { type: options.type }),
    ...(options.project && { project: options.project }),
    ...(tags.length > ownTags.length && { tags }),
    [property(own, 'source') ? 'source_key' : 'source']: item.source,
  };
  const body = /\n$|^$/.test(item.body) ? item.body : `${item.body}\n`;
  if (!head) return composeNote({ title: titleOf(item), ...added }, body);
  const isEditable =
    !head.problem &&
    !(head.block && (head.bodyStart === 0 || /^\s*[{ ]/.test(body.slice(head.block.start, head.block.start + 1))));
  // Frontmatter that cannot be edited stays as text, under a block with what could be read of it.
  return isEditable
    ? setProperties(withoutStamp(body), added, item.source)
    : composeNote({ ...head.properties, ...added }, body);
}
