import { oneLine } from '../../base/strings.ts';
import { writableTags } from '../../capture/draft.ts';
import { composeNote, setProperties } from '../../store/note/frontmatter/edit.ts';
import { isEditable, readFrontmatter } from '../../store/note/frontmatter/read.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import { hashOf } from '../../store/note/note.ts';
import { distinctNames, property, tagsOf } from '../../store/note/properties.ts';
import { deriveTitle } from '../../store/note/title.ts';
import type { ImportOptions, Item } from './reader.ts';

/*
 * An imported note ends its frontmatter with `source_hash: <version>-<text>`. The first half tells whether the source
 * has changed, and the second whether the note is still as it was written. In TOML and JSON it is a key like any.
 */
const STAMP = /^source_hash: *["']?([\da-f]{12})-([\da-f]{12})["']? *\n/m;
const STAMP_VALUE = /^([\da-f]{12})-([\da-f]{12})$/;

function stampIn(text: string): RegExpExecArray | null {
  const inYaml = STAMP.exec(text);
  if (inYaml || !text.includes('source_hash')) return inYaml;
  const { format, properties } = readFrontmatter(text);
  return format ? STAMP_VALUE.exec(String(properties.source_hash)) : null;
}

export function shortHash(text: string): string {
  return hashOf(text).slice(0, 12);
}

/** The options that change what a note says are part of its version. */
export function versionOf(itemVersion: string, { project, type, tags, tagPaths, keepOriginal }: ImportOptions): string {
  return shortHash(JSON.stringify([itemVersion, project, type, tags, tagPaths, keepOriginal]));
}

export function stampedVersion(text: string): string | undefined {
  return stampIn(text)?.[1];
}

export function stampedTextHash(text: string): string | undefined {
  return stampIn(text)?.[2];
}

export function isAsImported(text: string): boolean {
  return stampedTextHash(text) === shortHash(withoutStamp(text));
}

export function withoutStamp(text: string): string {
  if (STAMP.test(text)) return text.replace(STAMP, '');
  const { format, problem } = readFrontmatter(text);
  return format && !problem ? setProperties(text, { source_hash: undefined }, 'an imported note') : text;
}

/** Stamps `text` as the import of `imported`, which it differs from where the user's edits were merged in. */
export function stamped(text: string, version: string, imported: string = text): string {
  const stamp = `${version}-${shortHash(imported)}`;
  const { block, format } = readFrontmatter(text);
  if (format) return setProperties(text, { source_hash: stamp }, 'an imported note');
  const end = block?.end ?? 0;
  return `${text.slice(0, end)}source_hash: "${stamp}"\n${text.slice(end)}`;
}

export function titleOf({ title, body }: Item): string {
  return oneLine(title ?? '') || deriveTitle(body);
}

/** The note's text, without its stamp. A `source` of its own stays, and the import's goes into `source_key`. */
export function textOf(item: Item, options: ImportOptions): string {
  const head = item.isWholeFile ? readFrontmatter(item.body) : undefined;
  const own: Properties = { ...head?.properties, ...item.properties };
  const ownTags = tagsOf(property(head?.properties ?? {}, 'tags'));
  const givenTags = [...tagsOf(item.properties?.tags), ...writableTags(options.tags)];
  const tags = distinctNames([...ownTags, ...givenTags]);
  const hasSource = property(own, 'source') || property(own, 'source_key');
  const added: Properties = {
    ...item.properties,
    ...(options.type && { type: options.type }),
    ...(options.project && { project: options.project }),
    ...(givenTags.length > 0 && { tags }),
    [hasSource ? 'source_key' : 'source']: item.source,
    // With these of its own, the next run would not know the note.
    source_hash: undefined,
    conflict_of: undefined,
  };
  const body = /\n$|^$/.test(item.body) ? item.body : `${item.body}\n`;
  if (!head) return composeNote({ title: titleOf(item), ...added }, body);
  const { block, format } = head;
  // The stamp is a line of its own, which does not fit into indented or JSON-like YAML.
  const takesStamp = !block || format || !/^(?:\s*\{| )/.test(body.slice(block.start, block.end));
  // Frontmatter that cannot be edited stays as text, under a block with what could be read of it.
  return isEditable(head) && takesStamp
    ? setProperties(body, added, item.source)
    : composeNote({ ...head.properties, ...added }, body);
}
