import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import esbuild from 'esbuild';
import glob from 'fast-glob';

const require = createRequire(import.meta.url);
const { dependencies, peerDependencies } = require('../package.json');

/**
 * Every command needs some of these, and a bundle starts far quicker than their many files. The rest stay packages.
 * Whatever is only a development dependency is bundled too: sql.js, of whose 31 MB one file is used, and the dashboard's.
 */
const BUNDLED = [
  'commander',
  'github-slugger',
  'gray-matter',
  'ignore',
  'minisearch',
  'porter2',
  'simple-git',
  'yaml',
  'zod',
];

/** gray-matter only splits here. Without its engines it cannot evaluate JavaScript, and loads no second YAML parser. */
const withoutMatterEngines = {
  name: 'without-matter-engines',
  setup(bundler) {
    bundler.onLoad({ filter: /gray-matter.lib.engines\.js$/ }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** The code that decides what the cache holds. A cache is only valid for the code that wrote it. */
const CACHE_CODE = [
  'lib/{base,engine/text,store/note,store/secrets,store/index}/*.ts',
  'lib/engine/rank/corpus.ts',
  'lib/store/links/resolver.ts',
  'lib/store/settings/config*.ts',
  'package.json',
];

function hashOf(files) {
  const hash = createHash('sha256');
  for (const file of files.sort()) hash.update(readFileSync(file));
  return hash.digest('hex');
}

const bundledPackages = new Set();

async function build(options) {
  const { metafile } = await esbuild.build({ ...options, metafile: true });
  for (const input of Object.keys(metafile.inputs)) {
    const [folder] = /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? [];
    if (folder) bundledPackages.add(folder);
  }
}

/** A bundle is a copy, so its packages' licences ship with it. */
function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const [file] = glob.sync('licen[cs]e*', { cwd: folder, caseSensitiveMatch: false, absolute: true });
  return `${name} ${version} (${license})\n\n${file ? readFileSync(file, 'utf8').trim() : ''}\n`;
}

rmSync('dist', { recursive: true, force: true });

const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  minifyWhitespace: true,
  minifySyntax: true,
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
  plugins: [withoutMatterEngines],
  logLevel: 'warning',
};
const constants = { CACHE_CODE_HASH: JSON.stringify(hashOf(glob.sync(CACHE_CODE))) };
const inBundle = { ...constants, __dirname: '""', __filename: '""' };

await build({
  ...forNode,
  entryPoints: {
    library: 'lib/api/sheaf.ts',
    worker: 'lib/api/worker.ts',
    // These must share the library's chunks, or they would not know the vaults that it opens.
    'ai-sdk': 'lib/api/adapters/ai-sdk.ts',
    langchain: 'lib/api/adapters/langchain.ts',
    'openai-agents': 'lib/api/adapters/openai-agents.ts',
  },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
  define: inBundle,
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
});

// The command line is one function in one script, which the launcher can start from V8's code cache.
await build({
  ...forNode,
  entryPoints: ['cli/main.ts'],
  outfile: 'dist/cli.cjs',
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { ...inBundle, 'import.meta.url': 'bundleUrl' },
  banner: {
    js: "(function (require, file) { 'use strict'; const bundleUrl = require('node:url').pathToFileURL(file).href;",
  },
  footer: { js: '})' },
});
// esbuild leaves other characters in regular expressions. Pure ASCII is read without decoding, and takes half the memory.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync('dist/cli.cjs', readFileSync('dist/cli.cjs', 'utf8').replace(/[\u0080-\uffff]/g, escaped));
await build({
  ...forNode,
  entryPoints: ['cli/launch.ts'],
  outfile: 'dist/sheaf.cjs',
  format: 'cjs',
  define: { ...constants, BUNDLE_HASH: JSON.stringify(hashOf(['dist/cli.cjs'])), 'import.meta.url': '""' },
});
chmodSync('dist/sheaf.cjs', 0o755);
copyFileSync(require.resolve('sql.js/dist/sql-wasm.wasm'), 'dist/sql-wasm.wasm');

const forWeb = { bundle: true, format: 'esm', target: 'es2023', minify: true, logLevel: 'warning' };
await build({
  ...forWeb,
  entryPoints: ['web/search/index.ts'],
  outfile: 'dist/web.js',
  platform: 'neutral',
  mainFields: ['main'],
});
await build({
  ...forWeb,
  entryPoints: ['web/site/site.ts', 'web/site/redirect.ts', 'web/site/site.css', 'web/site/icon.svg'],
  outdir: 'dist/site',
  loader: { '.svg': 'copy' },
  mainFields: ['main'],
});
await build({
  ...forWeb,
  entryPoints: {
    index: 'web/app/index.html',
    app: 'web/app/main.tsx',
    style: 'web/app/styles/app.css',
    layout: 'web/app/graph/layout-worker.ts',
    icon: 'web/site/icon.svg',
  },
  outdir: 'dist/app',
  loader: { '.html': 'copy', '.svg': 'copy' },
});

writeFileSync('dist/THIRD-PARTY-LICENSES.txt', [...bundledPackages].sort().map(licenceOf).join('\n---\n\n'));

const tsc = join(dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
execFileSync(process.execPath, [tsc], { stdio: 'inherit' });
