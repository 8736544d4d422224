// A release's vault and home folder, put back as its user left them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from '../harness/library.js';
import { fixtures, git, sandbox, vaultFolder } from '../harness/stage.js';
import { unpackHome } from './home.js';

export const stored = (file) => join(fixtures, 'stored', file);
export const storedJson = (file) => JSON.parse(readFileSync(stored(file), 'utf8'));
export const pathsOf = (notes) => notes.map(({ path }) => path).sort();
export const keyed = (items, key) => Object.fromEntries(items.map((item) => [item[key], item]));
export const valuesOf = ({ settings }) => Object.fromEntries(settings.map(({ key, value }) => [key, value]));

git(sandbox, 'clone', stored('vault.bundle'), vaultFolder);
git(vaultFolder, 'remote', 'remove', 'origin');
unpackHome(readFileSync(stored('home.json'), 'utf8'));
export const tip = git(vaultFolder, 'rev-parse', 'HEAD');
export const files = git(vaultFolder, 'ls-files', '-z').split('\0').filter(Boolean);
export const bytesIn = (folder, path) => readFileSync(join(folder, path)).toString('base64');
export const original = Object.fromEntries(files.map((path) => [path, bytesIn(vaultFolder, path)]));
export const vault = await open();
