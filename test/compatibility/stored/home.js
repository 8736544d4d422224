// A home folder as one JSON file, whose paths are placeholders.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import glob from 'fast-glob';
import { withPaths, withPlaceholders } from '../harness/placeholders.js';
import { home, vaultFolder, writeFiles } from '../harness/stage.js';

// Release 0.1.0 names a vault's file of tokens after the vault's path, so this rule is part of what it stored.
const LABEL = `vault-${crc32(vaultFolder).toString(16)}`;

export function homeFiles() {
  const paths = glob.sync('**', { cwd: home, dot: true, ignore: ['.gitconfig', '.cache', 'Library/Caches'] });
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(home, path), 'utf8')]));
}

export function packHome() {
  return `${withPlaceholders(JSON.stringify(homeFiles(), null, 2)).replaceAll(LABEL, '{{vault label}}')}\n`;
}

export function unpackHome(packed) {
  writeFiles(home, JSON.parse(withPaths(packed).replaceAll('{{vault label}}', LABEL)));
}
