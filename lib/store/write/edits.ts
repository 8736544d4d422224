import { readNote } from '../find-note.ts';
import type { View } from '../gate/view.ts';
import { resolverOf } from '../links/link-graph.ts';
import { setProperties } from '../note/frontmatter/edit.ts';
import { readFrontmatter } from '../note/frontmatter/read.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import { wikilinksIn } from '../note/markdown/links.ts';
import { type Note, type NoteFile, parseNote } from '../note/note.ts';
import { isMdxPath, withoutExtension } from '../note/paths.ts';
import { property, textsOf } from '../note/properties.ts';
import type { Store } from '../store.ts';
import { create, rewrite } from './changes.ts';
import type { Change } from './plan.ts';

/** Collects one operation's edits of several notes, so that a note that is edited twice is written once. */
export class Edits {
  readonly store: Store;
  readonly current: View;
  private readonly originals = new Map<string, NoteFile | undefined>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly reverted = new Map<string, NoteFile>();
  private readonly others: Change[] = [];

  constructor(store: Store, current: View) {
    this.store = store;
    this.current = current;
  }

  private original(path: string): NoteFile | undefined {
    if (!this.originals.has(path)) this.originals.set(path, readNote(this.store, path));
    return this.originals.get(path);
  }

  /** The note with the edits so far. */
  note(path: string): Note {
    const text = this.texts.get(path);
    return text === undefined ? (this.original(path) as Note) : parseNote(path, text);
  }

  isRemoved(path: string): boolean {
    return this.texts.has(path) && this.texts.get(path) === undefined;
  }

  create(path: string, text: string): void {
    this.originals.set(path, undefined);
    this.texts.set(path, text);
  }

  setText(path: string, text: string | undefined): void {
    this.original(path);
    this.texts.set(path, text);
  }

  /** Goes back to an earlier version, with its encoding and line ends. */
  revert(path: string, version: NoteFile): void {
    this.setText(path, version.text);
    this.reverted.set(path, version);
  }

  set(path: string, properties: Properties): void {
    this.setText(path, withProperties(this.note(path).text, properties, path));
  }

  remove(path: string): void {
    this.setText(path, undefined);
  }

  /** A change to a file that is not a note. */
  add(change: Change): void {
    this.others.push(change);
  }

  /** The notes that one of a note's properties links to. */
  linked({ path, properties }: Note, key: string): string[] {
    const targets = textsOf(property(properties, key)).flatMap((text) =>
      text.includes('[[') ? wikilinksIn(text).map(({ target }) => target) : [text],
    );
    const paths = targets.flatMap((target) => resolverOf(this.current).resolve({ target, kind: 'wiki' }, path) ?? []);
    const { tree, index, inScope } = this.current;
    return paths.filter((other) => {
      const number = tree.byPath.get(other)?.number ?? -1;
      return other !== path && number >= 0 && !this.isRemoved(other) && inScope(index.note(number));
    });
  }

  changes(): Change[] {
    const notes = [...this.texts].flatMap(([path, text]): Change[] => {
      const original = this.originals.get(path);
      if (text === undefined) return original ? [{ path, before: original.bytes }] : [];
      if (!original) return [create(path, text)];
      const base = this.reverted.get(path) ?? original;
      const bytes = text === base.text ? base.bytes : rewrite(base, text).bytes;
      return [{ path, bytes, before: original.bytes }];
    });
    return [...notes, ...this.others];
  }
}

/** Sets properties. Removing the last one removes YAML's fences too, so that a passing mark leaves no trace. */
export function withProperties(text: string, properties: Properties, path: string): string {
  const edited = setProperties(text, properties, path);
  if (edited === text) return text;
  // A body that opens with a rule or a block of its own needs the fences, or it would be read as frontmatter.
  const bare = edited.replace(/^---\n---\n(?!\s*---)/, '');
  return bare !== edited && readFrontmatter(bare).format ? edited : bare;
}

/** A link by path, which no later note of the same name can capture. */
export function linkTo(path: string): string {
  return `[[${isMdxPath(path) ? path : withoutExtension(path)}]]`;
}
