import { cpSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import esbuild from 'esbuild';
import glob from 'fast-glob';
import satisfies from 'semver/functions/satisfies.js';
import { expect, test } from 'vitest';
import { sheaf } from '../support/cli.ts';
import { folderWith, vaultWith } from '../support/vaults.ts';
import { typeCheck, WITHOUT_PEERS } from './types.ts';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const locked = Object.entries(JSON.parse(readFileSync('package-lock.json', 'utf8')).packages);

/** linkedom tries this one, and does without it. */
const TRIED = ['canvas'];

/** A bundle calls `__require` or a `require` of its own. esbuild lists only the calls of the global one. */
const plainRequires = {
  name: 'plain-requires',
  setup(bundler) {
    bundler.onLoad({ filter: /./ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        .replace(/^const require =|(?<=^\(function \()require/, (text) => text.replace('require', 'ownRequire'))
        .replaceAll('__require("', 'require("'),
    }));
  },
};

test('no bundle imports a package that is not installed with Sheaf', async () => {
  const { metafile } = await esbuild.build({
    entryPoints: glob.sync('dist/**/*.{js,cjs}'),
    bundle: true,
    external: ['*'],
    format: 'esm',
    plugins: [plainRequires],
    outdir: 'unwritten',
    entryNames: '[dir]/[name]-[hash]',
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  const imported = Object.values(metafile.outputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  expect(imported).toEqual(expect.arrayContaining(['#packages/mammoth', ...TRIED]));
  const allowed = [...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }), ...TRIED];
  const isAllowed = (path) => allowed.some((name) => `${path}/`.startsWith(`${name}/`));
  expect(imported.filter((path) => !/^[.#]/.test(path) && !isBuiltin(path) && !isAllowed(path))).toEqual([]);
});

test('the types compile with only what is installed with Sheaf', async () => {
  const project = folderWith();
  for (const path of ['package.json', 'dist/types'])
    cpSync(path, join(project, 'node_modules/sheaf', path), { recursive: true });
  for (const [path] of locked.filter(([path, { dev, devOptional }]) => path && !dev && !devOptional))
    cpSync(path, join(project, path), { recursive: true });
  await typeCheck(project, WITHOUT_PEERS);
});

test('the licences cover packages of every kind of bundle', () => {
  const licences = readFileSync('dist/THIRD-PARTY-LICENSES.txt', 'utf8');
  for (const name of ['commander', 'mammoth', 'jszip', 'preact']) expect(licences).toMatch(RegExp(`^${name} \\d`, 'm'));
});

test('a site and a chatbot carry the licences of the code that they are given', async () => {
  const [vault, out] = [await vaultWith({ 'Note.md': 'One\n' }), folderWith()];
  await vault.build({ site: true, out: join(out, 'site') });
  await sheaf(['scaffold', 'worker', join(out, 'bot'), '--vault', vault.path]);
  for (const path of ['site/site/LICENSES.txt', 'bot/vendor/sheaf/LICENSES.txt'])
    expect(readFileSync(join(out, path), 'utf8')).toMatch(/^Sheaf\n.*^porter2 \d/ms);
});

test('no locked package refuses the oldest Node that Sheaf supports', () => {
  const refusing = locked.filter(([, { engines }]) => !satisfies('20.19.0', engines?.node ?? '*'));
  expect(refusing.map(([path]) => path)).toEqual([]);
});

test('the lock file names no registry', () => {
  expect(locked.filter(([, { resolved }]) => resolved).map(([path]) => path)).toEqual([]);
});

test("nothing tells a reader to fetch the name sheaf from a registry, where it is not this project's", () => {
  const fetching = /\b(?:npx|dlx|bunx|(?:npm|pnpm|yarn|bun) (?:i|install|add))(?: -\S+)* sheaf(?![\w-])/;
  const files = glob.sync(['*.md', '{cli,docs,lib,starter,templates,web}/**/*.{md,ts,tsx,json}']);
  expect(files.filter((file) => fetching.test(readFileSync(file, 'utf8')))).toEqual([]);
});
