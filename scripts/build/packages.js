import { createRequire, isBuiltin } from 'node:module';
import { AS_MODULES, bundle, FOR_NODE, packageOf } from './bundle.js';
import { CLI, LIBRARY } from './sources.js';
import { visibleRequires } from './visible-requires.js';

// Bundles each package that the Node code imports into dist/packages/, for both the command line and the library.

const require = createRequire(import.meta.url);
const { dependencies, peerDependencies } = require('../../package.json');

/** Most commands need some of these, so they are part of the script that starts from V8's code cache. */
const INLINED = [
  'commander',
  'github-slugger',
  'gray-matter',
  'ignore',
  'minisearch',
  'porter2',
  'simple-git',
  'sql.js',
  'yaml',
  'zod',
];

/** What npm or the user installs. `ai` is a peer only for its types: models must work without it. */
export const INSTALLED = Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== 'ai');

/** jsonc-parser's main file is a UMD module, whose requires a bundler cannot follow. */
const ALIASES = { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' };

function isSeparate(specifier) {
  const name = packageOf(specifier);
  return !isBuiltin(specifier) && !INLINED.includes(name) && !INSTALLED.includes(name);
}

async function importedPackages() {
  const { outputs } = await bundle({
    platform: 'node',
    format: 'esm',
    entryPoints: [CLI, ...Object.values(LIBRARY)],
    packages: 'external',
    plugins: [visibleRequires],
    splitting: true,
    outdir: 'dist',
    write: false,
  });
  const imports = Object.values(outputs).flatMap((output) => output.imports);
  const specifiers = imports.filter(({ external }) => external).map(({ path }) => path);
  return [...new Set(specifiers)].filter(isSeparate).sort();
}

/** Gives esbuild's record, and how to reach the exports of each package. */
export async function bundlePackages() {
  const specifiers = await importedPackages();
  // In one build, so that what several packages depend on, such as zod, is one module.
  const metafile = await bundle({
    ...FOR_NODE,
    ...AS_MODULES,
    entryPoints: specifiers.map((specifier) => ({ in: ALIASES[specifier] ?? specifier, out: specifier })),
    outdir: 'dist/packages',
    external: INSTALLED,
    // Node does not know the `module` condition, which esbuild would add.
    conditions: [],
  });
  return { metafile, packages: new Map(specifiers.map((specifier) => [specifier, describe(specifier, metafile)])) };
}

/** Only running a CommonJS package tells its exports. It also proves that the bundle loads. */
function describe(specifier, { inputs, outputs }) {
  const { entryPoint, exports } = outputs[`dist/packages/${specifier}.js`];
  const isCommonJs = inputs[entryPoint].format === 'cjs';
  const loaded = require(`#packages/${specifier}`);
  return { isCommonJs, names: isCommonJs ? Object.keys(loaded.default) : exports };
}
