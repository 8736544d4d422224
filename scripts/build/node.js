import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import glob from 'fast-glob';
import { AS_MODULES, bundle, FOR_NODE } from './bundle.js';
import { packageStubs } from './package-stubs.js';
import { bundlePackages, INSTALLED } from './packages.js';
import { CACHE_CODE, CLI, LAUNCHER, LIBRARY } from './sources.js';
import { visibleRequires } from './visible-requires.js';

const require = createRequire(import.meta.url);

/** gray-matter only splits here. Without its engines it cannot evaluate JavaScript, and loads no second YAML parser. */
const withoutMatterEngines = {
  name: 'without-matter-engines',
  setup(bundler) {
    bundler.onLoad({ filter: /gray-matter.lib.engines\.js$/ }, () => ({ contents: 'module.exports = {};' }));
  },
};

function hashOf(files) {
  const hash = createHash('sha256');
  for (const file of files.sort()) hash.update(readFileSync(file));
  return hash.digest('hex');
}

/** Builds all that runs in Node, and gives esbuild's records. */
export async function buildForNode() {
  const { metafile, packages } = await bundlePackages();
  const constants = { CACHE_CODE_HASH: JSON.stringify(hashOf(glob.sync(CACHE_CODE))) };
  const shared = {
    ...FOR_NODE,
    external: INSTALLED,
    plugins: [withoutMatterEngines, visibleRequires, packageStubs(packages)],
    define: { ...constants, __dirname: '""', __filename: '""' },
  };
  const library = await bundle({ ...shared, ...AS_MODULES, entryPoints: LIBRARY, outdir: 'dist' });
  const cli = await buildCli(shared);
  const launcher = await buildLauncher(constants);
  copyFileSync(require.resolve('sql.js/dist/sql-wasm.wasm'), 'dist/sql-wasm.wasm');
  return [metafile, library, cli, launcher];
}

/** The command line is one function in one script, which the launcher can start from V8's code cache. */
async function buildCli(shared) {
  const metafile = await bundle({
    ...shared,
    entryPoints: [CLI],
    outfile: 'dist/cli.cjs',
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { ...shared.define, 'import.meta.url': 'bundleUrl' },
    banner: {
      js: "(function (require, file) { 'use strict'; const bundleUrl = require('node:url').pathToFileURL(file).href;",
    },
    footer: { js: '})' },
  });
  // esbuild leaves other characters in regular expressions. Pure ASCII is read without decoding, in half the memory.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync('dist/cli.cjs', readFileSync('dist/cli.cjs', 'utf8').replace(/[\u0080-\uffff]/g, escaped));
  return metafile;
}

async function buildLauncher(constants) {
  const metafile = await bundle({
    ...FOR_NODE,
    entryPoints: [LAUNCHER],
    outfile: 'dist/sheaf.cjs',
    format: 'cjs',
    define: { ...constants, BUNDLE_HASH: JSON.stringify(hashOf(['dist/cli.cjs'])), 'import.meta.url': '""' },
  });
  chmodSync('dist/sheaf.cjs', 0o755);
  return metafile;
}
