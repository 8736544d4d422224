import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import glob from 'fast-glob';

const require = createRequire(import.meta.url);
const { dependencies, peerDependencies } = require('../package.json');

/** Every command needs some of these, and a bundle starts far quicker than their many files. The rest stay packages. */
const BUNDLED = ['commander', 'gray-matter', 'ignore', 'minisearch', 'porter2', 'simple-git', 'sql.js', 'yaml', 'zod'];

/** gray-matter only splits here. Without its engines it cannot evaluate JavaScript, and loads no second YAML parser. */
const withoutMatterEngines = {
  name: 'without-matter-engines',
  setup(bundler) {
    bundler.onLoad({ filter: /gray-matter.lib.engines\.js$/ }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** A cached index is only valid for the code that wrote it. */
function indexCodeHash() {
  const hash = createHash('sha256').update(JSON.stringify(dependencies));
  for (const file of glob.sync(['lib/{text,note,index,rank}/*.ts', 'lib/vault/config*.ts']).sort())
    hash.update(readFileSync(file));
  return hash.digest('hex');
}

rmSync('dist', { recursive: true, force: true });

await build({
  entryPoints: { sheaf: 'cli/main.ts', library: 'lib/sheaf.ts', worker: 'lib/index/worker.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  minifyWhitespace: true,
  minifySyntax: true,
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
  define: { INDEX_CODE_HASH: JSON.stringify(indexCodeHash()), __dirname: '""', __filename: '""' },
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  plugins: [withoutMatterEngines],
  logLevel: 'warning',
});
chmodSync('dist/sheaf.js', 0o755);

const tsc = join(dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
execFileSync(process.execPath, [tsc], { stdio: 'inherit' });
