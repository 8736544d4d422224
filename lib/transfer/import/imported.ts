import { FileTree } from '../../store/index/file-tree.ts';
import { readNoteBytes } from '../../store/index/read-entry.ts';
import { decode } from '../../store/note/encoding.ts';
import { readFrontmatter } from '../../store/note/frontmatter/read.ts';
import { property, textOf } from '../../store/note/properties.ts';
import type { Store } from '../../store/store.ts';
import { SourceNames } from './sources.ts';
import { stampedVersion } from './stamp.ts';

/** In quotes, a path takes the quick way through `readFrontmatter`. Without, it needs the full YAML parser. */
const PLAIN_PATH = /^(source(?:_key)?: )([~.]*\/(?:[^\s"\\:]| (?=[^\s#]))*)$/m;

export interface ImportedNote {
  path: string;
  version?: string;
  /** An import archived it, because its source was gone. */
  isPruned: boolean;
  isRetired: boolean;
}

export interface Inventory {
  tree: FileTree;
  names: SourceNames;
  /** The notes of earlier imports by their source, wherever they have been moved. */
  bySource: Map<string, ImportedNote>;
  pathsById: Map<string, string>;
}

/** Reads the notes' frontmatter directly. The search index would first have to take in all of the last import. */
export function takeInventory(store: Store): Inventory {
  const tree = new FileTree(store.root);
  const names = new SourceNames(store.root, store.repository()?.top);
  const inventory: Inventory = { tree, names, bySource: new Map(), pathsById: new Map() };
  for (const file of tree.scan().touched) {
    let text: string;
    try {
      text = decode(readNoteBytes(store.root, file), file.path).text;
    } catch {
      // It is no note of an import, and doctor names it.
      continue;
    }
    text = text.replace(PLAIN_PATH, '$1"$2"');
    const { properties, bodyStart, block } = readFrontmatter(text);
    // A copy, so that no key keeps its whole file in memory.
    const value = (key: string): string | undefined => structuredClone(textOf(property(properties, key)));
    const [id, source] = [value('id'), value('source_key') ?? value('source')];
    if (id) inventory.pathsById.set(id, file.path);
    const version = source && structuredClone(stampedVersion(text.slice(0, bodyStart || (block?.end ?? 0))));
    if (!source || !version || properties.conflict_of) continue;
    const isRetired = /^(?:archived|superseded|retracted)$/i.test(value('status') ?? '');
    inventory.bySource.set(names.local(source), {
      path: file.path,
      version,
      isPruned: isRetired && properties.source_gone === true,
      isRetired,
    });
  }
  return inventory;
}
