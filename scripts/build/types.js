import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join, posix } from 'node:path';
import { promisify } from 'node:util';
import glob from 'fast-glob';
import { packageOf } from './bundle.js';

const require = createRequire(import.meta.url);
const { exports, dependencies, peerDependencies } = require('../../package.json');

const IMPORT = /(?:^(?:import|export) [^;]*? from |\bimport\()['"]([^'"]+)['"]/gm;

/** Writes the declarations that the exports need, and gives the folders of the packages that it copied from. */
export async function buildTypes() {
  await runCompiler();
  const { files, packages } = reachableDeclarations();
  for (const file of glob.sync('dist/types/**/*.d.ts')) {
    if (files.has(file)) tolerateMissingAi(file);
    else rmSync(file);
  }
  const bundled = [...packages].filter((name) => !(name in dependencies || name in peerDependencies));
  return bundled.map(copyDeclarations);
}

async function runCompiler() {
  const tsc = join(dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
  try {
    await promisify(execFile)(process.execPath, [tsc]);
  } catch ({ stdout, stderr }) {
    throw new Error(`The types do not check.\n${stdout}${stderr}`);
  }
}

function reachableDeclarations() {
  const entries = Object.values(exports).flatMap(({ types }) => types ?? []);
  const files = new Set(entries.map((entry) => posix.normalize(entry)));
  const packages = new Set();
  for (const file of files) {
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(IMPORT)) {
      if (specifier.startsWith('.')) files.add(posix.join(posix.dirname(file), specifier.replace(/\.[jt]s$/, '.d.ts')));
      else if (!isBuiltin(specifier)) packages.add(packageOf(specifier));
    }
  }
  return { files, packages };
}

/** `sheaf/ai-sdk` runs without `ai`, so it must compile without it. A copy of its types would not match the user's. */
function tolerateMissingAi(file) {
  const text = readFileSync(file, 'utf8');
  writeFileSync(file, text.replace(/^import .* from 'ai';$/m, '// @ts-ignore: ai is an optional peer.\n$&'));
}

/** A bundled package is not installed, so its declarations go where only Sheaf's own will find them. */
function copyDeclarations(name) {
  const folder = existsSync(`node_modules/@types/${name}`) ? `node_modules/@types/${name}` : `node_modules/${name}`;
  for (const file of glob.sync(['package.json', '**/*.d.{ts,cts,mts}'], { cwd: folder }))
    cpSync(join(folder, file), join('dist/types', folder, file));
  return folder;
}
