import { existsSync, readdirSync, readFileSync } from 'node:fs';
import glob from 'fast-glob';
import { SheafError } from '../../base/errors.ts';
import { decode, encodeLike } from '../../store/note/encoding.ts';
import { safeName } from '../../store/note/paths.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent } from '../../store/system/files.ts';
import { packagePath } from '../../store/system/places.ts';
import type { Change } from '../../store/write/plan.ts';

export const GIT_FILES: readonly string[] = ['.gitignore', '.gitattributes'];

function filesBelow(folder: string): [path: string, text: string][] {
  return glob
    .sync('**', { cwd: folder })
    .sort()
    .map((path) => [path, readFileSync(`${folder}/${path}`, 'utf8')]);
}

function newFiles(store: Store, files: [path: string, text: string][]): Change[] {
  return files
    .filter(([path]) => !existsSync(store.fileOf(path)))
    .map(([path, text]) => ({ path, bytes: Buffer.from(text) }));
}

/** The starter's files that the vault lacks. npm drops or obeys dot files in a package, so those are named `_name`. */
export function starterFiles(store: Store, wanted: (path: string) => boolean): Change[] {
  const files = filesBelow(packagePath('starter')).map(([path, text]): [string, string] => [
    path.replace(/^_/, '.'),
    text,
  ]);
  return newFiles(
    store,
    files.filter(([path]) => wanted(path)),
  );
}

export function assertProjectTemplate(template: string): void {
  const known = readdirSync(packagePath('templates', 'projects'));
  if (!known.includes(template))
    throw new SheafError('usage', `There is no template "${template}".`, `Use one of: ${known.join(', ')}.`);
}

export function projectFiles(store: Store, template: string, project: string): Change[] {
  const name = safeName(project);
  const files = filesBelow(packagePath('templates', 'projects', template));
  return newFiles(
    store,
    files.map(([path, text]) => [
      `projects/${name}/${path.replace('project', () => name)}`,
      text.replaceAll('{{project}}', () => name),
    ]),
  );
}

/** Adds the lines of the starter's `.gitignore` or `.gitattributes` that the vault's own lacks. */
export function completeGitFile(store: Store, path: string): Change[] {
  const starter = readFileSync(packagePath('starter', path.replace('.', '_')), 'utf8');
  const before = readIfPresent(store.fileOf(path));
  if (!before) return [{ path, bytes: Buffer.from(starter) }];
  const { text } = decode(before, path);
  const present = new Set(text.split('\n').map((line) => line.trim()));
  const missing = starter.split('\n').filter((line) => line && !line.startsWith('#') && !present.has(line));
  if (missing.length === 0) return [];
  return [
    {
      path,
      before,
      bytes: encodeLike(before, `${text}${/\n$|^$/.test(text) ? '' : '\n'}${missing.join('\n')}\n`, path),
    },
  ];
}
