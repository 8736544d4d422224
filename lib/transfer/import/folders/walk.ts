import { type Dirent, existsSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import ignore from 'ignore';
import { asWarning } from '../../../base/errors.ts';
import { isAtOrBelow } from '../../../base/paths.ts';
import { isOutOfSight } from '../../../store/index/file-tree.ts';
import { IgnoreRules } from '../../../store/index/ignore-rules.ts';
import { joinPath } from '../../../store/note/paths.ts';
import { findUpward } from '../../../store/system/files.ts';
import type { Finding, ImportOptions, ReadContext } from '../reader.ts';
import { sourceOf } from '../sources.ts';

export interface SourceFile {
  file: string;
  /** Below the folder that is imported, with `/`. */
  path: string;
  source: string;
}

type PathTest = (path: string) => boolean;
type FileReader = (file: SourceFile) => Iterable<Finding> | AsyncIterable<Finding>;

/** Globs are read as in `.gitignore`. */
export function matcherOf(globs: string[]): PathTest {
  const rules = ignore({ allowRelativePaths: true }).add(globs.map((glob) => glob.replace(/^\.\//, '/')));
  return (path) => rules.ignores(path);
}

function selectionOf({ include = [], exclude = [] }: ImportOptions): PathTest {
  if (include.length + exclude.length === 0) return () => true;
  const [isIncluded, isExcluded] = [matcherOf(include), matcherOf(exclude)];
  return (path) => (include.length === 0 || isIncluded(path)) && !isExcluded(path);
}

/** A run that was narrowed to some paths says nothing about the others. */
export function coversFile(location: string, source: string, options: ImportOptions): boolean {
  const root = sourceOf(location);
  if (!isAtOrBelow(root, source)) return false;
  return source[root.length] !== '/' || selectionOf(options)(source.slice(root.length + 1));
}

/** The ignore files of the whole repository count, unless they rule out the very folder that the user named. */
function ignoreRulesOf(location: string): (path: string, isFolder: boolean) => boolean {
  const rulesAt = (root: string): IgnoreRules =>
    new IgnoreRules(root, (path) => lstatSync(join(root, path), { throwIfNoEntry: false })?.isFile() === true);
  const top = findUpward(location, (folder) => existsSync(join(folder, '.git'))) ?? location;
  const below = relative(top, location).replaceAll(sep, '/');
  const prefix = below && !rulesAt(top).ignores(below, true) ? below : '';
  const rules = rulesAt(prefix ? top : location);
  return (path, isFolder) => rules.ignores(joinPath(prefix, path), isFolder);
}

function* walk(location: string, { options, vault }: ReadContext): Iterable<SourceFile | Finding> {
  const isIgnored = ignoreRulesOf(location);
  const isSelected = selectionOf(options);
  const root = sourceOf(location);
  const folders = [''];
  for (const folder of folders) {
    let entries: Dirent[];
    try {
      entries = readdirSync(join(location, folder), { withFileTypes: true });
    } catch (error) {
      if (folder === '') throw error;
      yield { incomplete: asWarning(error) };
      continue;
    }
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = joinPath(folder, entry.name);
      const [file, source] = [join(location, path), `${root}/${path}`];
      if (isOutOfSight(entry.name) || file === vault || isIgnored(path, entry.isDirectory())) continue;
      if (entry.isDirectory()) folders.push(path);
      else if (!isSelected(path)) continue;
      else if (entry.isFile()) yield { file, path, source };
      else if (entry.isSymbolicLink()) yield { skipped: source, reason: 'Symbolic links are not followed.' };
    }
  }
}

/** Reads one file, or each of a folder's. There, a file that fails is skipped and the rest go in. */
export async function* readEach(location: string, context: ReadContext, read: FileReader): AsyncIterable<Finding> {
  if (!statSync(location).isDirectory()) {
    yield* read({ file: location, path: basename(location), source: sourceOf(location) });
    return;
  }
  for (const found of walk(location, context)) {
    if (!('file' in found)) {
      yield found;
      continue;
    }
    try {
      yield* read(found);
    } catch (error) {
      yield { skipped: found.source, reason: asWarning(error) };
    }
  }
}
