import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { decode } from '../note/encoding.ts';
import { folderOf, joinPath } from '../note/paths.ts';

/** Files that say what is no part of the vault. `.sheafignore` comes last, so that `!drafts/` can overrule git. */
export const IGNORE_FILES: readonly string[] = ['.gitignore', '.sheafignore'];

/** The ignore files of a folder tree, each read when it is first needed. */
export class IgnoreRules {
  private readonly root: string;
  private readonly exists: (path: string) => boolean;
  private readonly perFolder = new Map<string, [folder: string, rules: Ignore][]>();

  constructor(root: string, exists: (path: string) => boolean) {
    this.root = root;
    this.exists = exists;
  }

  ignores(path: string, isFolder: boolean): boolean {
    for (const [folder, rules] of this.rulesFor(folderOf(path))) {
      const { ignored, unignored } = rules.test(path.slice(folder ? folder.length + 1 : 0) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** Nearest first. */
  private rulesFor(folder: string): [string, Ignore][] {
    let chain = this.perFolder.get(folder);
    if (chain) return chain;
    chain = folder ? this.rulesFor(folderOf(folder)) : [];
    const texts = IGNORE_FILES.map((name) => joinPath(folder, name))
      .filter(this.exists)
      .map((path) => this.read(path));
    if (texts.length > 0)
      chain = [[folder, ignore({ allowRelativePaths: true, ignorecase: false }).add(texts.join('\n'))], ...chain];
    this.perFolder.set(folder, chain);
    return chain;
  }

  private read(path: string): string {
    try {
      return decode(readFileSync(join(this.root, path)), path).text;
    } catch {
      // git, too, goes on without rules that it cannot read.
      return '';
    }
  }
}
