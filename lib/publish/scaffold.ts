import { lstatSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import glob from 'fast-glob';
import { SheafError } from '../base/errors.ts';
import { packagePath } from '../store/system/places.ts';

const EXAMPLES = ['worker', 'next'];
const READER_EXPORTS = ['./web', './web/warm-up'];

export interface ScaffoldResult {
  path: string;
  files: string[];
}

interface Entry {
  types: string;
  default: string;
}

type ExampleFile = [path: string, text: string];

/** Copies a chatbot example into `folder`, or nothing if anything is in its way. */
export function scaffold(example: string, folder: string): ScaffoldResult {
  if (!EXAMPLES.includes(example))
    throw new SheafError('usage', `There is no example "${example}".`, `Use one of: ${EXAMPLES.join(', ')}.`);
  const path = resolve(folder);
  const files = [...templateFiles(example, '.'), ...templateFiles('chat', 'chat'), ...readerFiles()];
  const obstacles = new Set(files.flatMap(([name]) => obstacleTo(path, name) ?? []));
  if (obstacles.size > 0) {
    throw new SheafError(
      'exists',
      `${path} already has ${[...obstacles].slice(0, 3).join(', ')}${obstacles.size > 3 ? ' and more' : ''}, so nothing was written.`,
      'Name a new or empty folder.',
    );
  }
  for (const [name, text] of files) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), text, { flag: 'wx' });
  }
  return { path, files: files.map(([name]) => name).sort() };
}

/** The file itself if it exists, or a file that stands where one of its folders must. */
function obstacleTo(root: string, name: string): string | undefined {
  const parts = name.split('/');
  return parts
    .map((_, index) => parts.slice(0, index + 1).join('/'))
    .find((path) => {
      if (!lstatSync(join(root, path), { throwIfNoEntry: false })) return false;
      return path === name || !statSync(join(root, path), { throwIfNoEntry: false })?.isDirectory();
    });
}

/** npm drops `.gitignore` from a package, so it is stored as `_gitignore`. */
function templateFiles(template: string, target: string): ExampleFile[] {
  const folder = packagePath('templates', 'chatbots', template);
  return glob
    .sync('**', { cwd: folder })
    .map((path) => [posix.join(target, path.replace(/^_/, '.')), readFileSync(join(folder, path), 'utf8')]);
}

/** This installation's `sheaf/web` as a local package. A link to it would not exist on the host that builds a deploy. */
function readerFiles(): ExampleFile[] {
  const { name, version, license, type, exports } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const entries = READER_EXPORTS.map((subpath): [string, Entry] => [subpath, exports[subpath]]);
  // A project's .gitignore often names dist/, so the copy does without that folder.
  const vendored = (path: string): string => `./${posix.relative('dist', path)}`;
  const manifest = {
    name,
    version,
    license,
    type,
    private: true,
    exports: Object.fromEntries(
      entries.map(([subpath, entry]) => [subpath, { types: vendored(entry.types), default: vendored(entry.default) }]),
    ),
  };
  const copies = entries
    .flatMap(([, entry]) => [entry.default, ...declarationsFrom(entry.types)])
    .map((path): ExampleFile => [posix.join('vendor/sheaf', vendored(path)), readFileSync(packagePath(path), 'utf8')]);
  const licences = readFileSync(packagePath('dist', 'site', 'LICENSES.txt'), 'utf8');
  return [
    ['vendor/sheaf/package.json', `${JSON.stringify(manifest, null, 2)}\n`],
    ['vendor/sheaf/LICENSES.txt', licences],
    ...copies,
  ];
}

/** A declaration file and all that it imports. */
function declarationsFrom(entry: string): Set<string> {
  const paths = new Set([posix.normalize(entry)]);
  for (const path of paths) {
    for (const [, imported] of readFileSync(packagePath(path), 'utf8').matchAll(/from '(\.[^']+)\.ts'/g))
      paths.add(posix.join(posix.dirname(path), `${imported}.d.ts`));
  }
  return paths;
}
