import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { findUpward, readIfPresent } from '../system/files.ts';

export interface Repository {
  /** The top of the work tree. */
  top: string;
  /** This work tree's git directory. */
  gitDir: string;
  /** The git directory that all work trees share. */
  commonDir: string;
  /** The path from the top to the folder asked about, ending in `/`; empty at the top. */
  prefix: string;
}

/** Finds the repository around a folder by looking, which is far quicker than starting git. */
export function findRepository(folder: string): Repository | undefined {
  const top = findUpward(folder, (candidate) => gitDirOf(candidate) !== undefined);
  const gitDir = top && gitDirOf(top);
  if (!top || !gitDir) return undefined;
  const commonDir = resolve(gitDir, readIfPresent(join(gitDir, 'commondir'))?.toString().trim() ?? '.');
  const inner = relative(top, folder).replaceAll(sep, '/');
  return { top, gitDir, commonDir, prefix: inner && `${inner}/` };
}

function gitDirOf(folder: string): string | undefined {
  const dotGit = join(folder, '.git');
  if (!existsSync(dotGit)) return undefined;
  const pointer = statSync(dotGit).isFile() ? /^gitdir: (.+)/.exec(readFileSync(dotGit, 'utf8'))?.[1] : '.git';
  const gitDir = pointer && resolve(folder, pointer.trim());
  return gitDir && existsSync(join(gitDir, 'HEAD')) ? gitDir : undefined;
}

/** The folder of the repository inside this vault, such as a submodule, that `path` lies in or is. */
export function innerRepositoryOf(root: string, path: string): string | undefined {
  const parts = path.replace(/\/$/, '').split('/');
  const folders = parts.map((_, depth) => parts.slice(0, depth + 1).join('/'));
  return folders.find((folder) => existsSync(join(root, folder, '.git')));
}
