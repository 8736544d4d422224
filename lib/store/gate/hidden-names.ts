import { nameKey } from '../../base/fold.ts';
import { RESTRICTED } from '../index/catalog.ts';
import { resolverOf } from '../links/link-graph.ts';
import type { Linkable } from '../links/resolver.ts';
import { fileNameOf, folderOf, isNotePath, withoutExtension } from '../note/paths.ts';
import type { HiddenNames } from './censor.ts';
import type { View } from './view.ts';

/** The notes out of a view's sight. One that could not be read may be private, and counts. */
export function hiddenFiles(view: View): Linkable[] {
  const { index, tree, reader } = view;
  // Without settings that hide more, only a marked note can be hidden, and the others need not be loaded.
  const candidates =
    reader.projects || reader.audience === 'public'
      ? index.notes()
      : index.catalog.withFlags(RESTRICTED).map((number) => index.note(number));
  const unread = [...tree.skipped.keys()].filter(isNotePath).map((path) => ({ path }));
  return [...candidates.filter((note) => !view.permits(note)), ...unread];
}

export function namesOf({ path, title = '', aliases = [] }: Linkable): string[] {
  return [path, title, ...aliases];
}

const lastWordOf = (name: string): string => nameKey(withoutExtension(fileNameOf(name.replace(/\/+$/, ''))));

/** Resolving a link needs every note's names, so it is done only for one that ends like the name of a hidden file. */
export function hiddenNamesIn(view: View): HiddenNames | undefined {
  const files = new Map(hiddenFiles(view).map((file) => [file.path, file]));
  if (files.size === 0) return undefined;
  // A link to a folder leads to its index page.
  const names = [...files.values()].flatMap((file) => [...namesOf(file), folderOf(file.path), '.', '..']);
  const endings = new Set(names.map(lastWordOf));
  return (link, from) => {
    if (!endings.has(lastWordOf(link.target))) return undefined;
    const file = files.get(resolverOf(view).resolve(link, from) ?? '');
    return file && namesOf(file);
  };
}
