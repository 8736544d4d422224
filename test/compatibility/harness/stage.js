// What a script has around it: its folders, the build under test and the outcomes so far.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

export const [script, build, fixtures] = process.argv.slice(2);
export const sandbox = process.cwd();
export const home = homedir();
export const vaultFolder = join(sandbox, 'vault');
export const binary = join(build, 'dist', 'sheaf.cjs');
export const outcomes = {};

const endings = [];

export function atEnd(ending) {
  endings.unshift(ending);
}

export async function cleanUp() {
  for (const ending of endings) await ending();
}

export function keep(name, outcome) {
  if (name in outcomes) throw new Error(`Two calls are named "${name}".`);
  outcomes[name] = outcome;
}

/** A call is named `what` or `what: which case`. The first part is what gets called, so a name cannot mislead. */
export function calledBy(name) {
  return name.split(': ')[0];
}

/** Imports `.`, `./web` or an adapter from where the build's package.json says that it is. */
export function load(entry) {
  const { exports } = JSON.parse(readFileSync(join(build, 'package.json'), 'utf8'));
  return import(pathToFileURL(join(build, exports[entry].default)));
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function git(folder, ...args) {
  return execFileSync('git', args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim();
}
