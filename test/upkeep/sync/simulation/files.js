import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
export const read = (root, path) => readFileSync(join(root, path), 'utf8');
export const exists = (root, path) => existsSync(join(root, path));
export const isNote = (path) => path.endsWith('.md');
export const isCanvas = (path) => path.endsWith('.canvas');
export const isPicture = (path) => path.endsWith('.png');
export const isHidden = (path) => /(?:^|\/)\./.test(path);

export function write(root, path, text) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}

/** Every file below `root`, in order, but for what is in `.git`. */
export function filesIn(root, folder = '') {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => name !== '.git')
    .flatMap((entry) => (entry.isDirectory() ? filesIn(root, `${folder}${entry.name}/`) : folder + entry.name))
    .sort();
}

/** The files that a user sees and works on. */
export function documentsIn(root) {
  return filesIn(root).filter((path) => !isHidden(path) && (isNote(path) || isCanvas(path) || isPicture(path)));
}

export const ID_LINE = /^id: .*\n/m;

/** The notes whose id an earlier note has too, each with that line. */
export function notesWithTakenId(root) {
  const notes = documentsIn(root)
    .filter(isNote)
    .map((path) => ({ path, line: ID_LINE.exec(read(root, path))?.[0] }));
  return notes.filter(({ line }, index) => line && notes.findIndex((other) => other.line === line) < index);
}
