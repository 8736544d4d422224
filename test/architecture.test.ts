import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import glob from 'fast-glob';
import { expect, test } from 'vitest';

/** The folders of lib, lowest first. Each may import only from itself and those before it. */
const LAYERS = [
  'base',
  'engine',
  'store',
  'models',
  'recall',
  'capture',
  'upkeep',
  'publish',
  'transfer',
  'agents',
  'api',
];
const PORTABLE = /^(web|lib\/base|lib\/engine)\//;

const IMPORT = /^(?:import|export) (type )?(?:[^;']*? from )?'([^']+)';|import\(\s*'([^']+)'/gm;

function sourceOf(path, text) {
  const imports = [...text.matchAll(IMPORT)].map(([, type, declared, dynamic]) => {
    const name = declared ?? dynamic;
    return { target: name.startsWith('.') ? posix.join(posix.dirname(path), name) : name, isType: Boolean(type) };
  });
  return { path, text, imports };
}

const sources = glob.sync('{cli,lib,web}/**/*.{ts,tsx}').map((path) => sourceOf(path, readFileSync(path, 'utf8')));

/** The doors, cli and web, stand above every layer. */
function heightOf(path) {
  const [top, layer] = path.split('/');
  return top === 'lib' ? LAYERS.indexOf(layer) : LAYERS.length;
}

function upwardImports(files) {
  return files.flatMap(({ path, imports }) =>
    imports
      .filter(({ target }) => /^(cli|lib|web)\//.test(target) && heightOf(target) > heightOf(path))
      .map(({ target }) => `${path} → ${target}`),
  );
}

function cycles(files) {
  const importsOf = new Map(files.map(({ path, imports }) => [path, imports]));
  const finished = new Set();
  const found = [];
  const follow = (path, trail) => {
    if (trail.includes(path)) found.push([...trail.slice(trail.indexOf(path)), path].join(' → '));
    if (trail.includes(path) || finished.has(path)) return;
    for (const { target } of importsOf.get(path) ?? []) follow(target, [...trail, path]);
    finished.add(path);
  };
  for (const { path } of files) follow(path, []);
  return found;
}

const offenders = (folders, isWrong) =>
  sources.filter((source) => folders.test(source.path) && isWrong(source)).map(({ path }) => path);

test('lib holds its layers and nothing else', () => {
  expect(readdirSync('lib').sort()).toEqual(LAYERS.toSorted());
  expect(LAYERS.length).toBeLessThanOrEqual(12);
});

test('no import points up', () => {
  expect(upwardImports(sources)).toEqual([]);
});

test('no files form a cycle', () => {
  expect(cycles(sources)).toEqual([]);
});

test.each([
  "import { b } from '../api/b.ts';",
  "import type { B } from '../api/b.ts';",
  "import {\n  type B,\n  b,\n} from '../api/b.ts';",
  "export * from '../api/b.ts';",
  "import '../api/b.ts';",
  "const b = await import(\n  '../api/b.ts'\n);",
])('these checks see %j', (line) => {
  const files = [sourceOf('lib/store/a.ts', line), sourceOf('lib/api/b.ts', "import { a } from '../store/a.ts';")];
  expect(upwardImports(files)).toEqual(['lib/store/a.ts → lib/api/b.ts']);
  expect(cycles(files)).toEqual(['lib/store/a.ts → lib/api/b.ts → lib/store/a.ts']);
});

test('the manual draws the same layers', () => {
  const drawn = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^│ (\w+) /gm)].map(([, name]) => name);
  expect(drawn.reverse()).toEqual(LAYERS);
});

test('the files that the manual sends a reader to exist', () => {
  const named = readFileSync('docs/architecture.md', 'utf8').match(/(?<=`)(?:cli|lib|test)\/[^`]*/g);
  expect(named.filter((path) => !existsSync(path))).toEqual([]);
});

test('only the gate calls anything cleared', () => {
  const outsideGate = /^(?!lib\/store\/gate\/)/;
  expect(offenders(outsideGate, ({ text }) => /\bcleared\(|\bas Cleared/.test(text))).toEqual([]);
});

test('the ways out read no note past the gate', () => {
  const exits = /^(cli|lib\/(models|recall|publish|transfer\/export|agents|api))\//;
  const readsPastGate = ({ text }) => /\b(store\.read|readNote|loadNote|readNoteBytes|index\.properties)\(/.test(text);
  expect(offenders(exits, readsPastGate).sort()).toEqual([
    // Compares a hash.
    'cli/http/api.ts',
    // Finds an item by its address, and plans a write.
    'lib/api/adapters/langchain/read-items.ts',
    'lib/api/adapters/langchain/write-items.ts',
    // Hands each file to the gate, on a second thread that has no index.
    'lib/publish/build/prepare.ts',
    // Compares a repository's address.
    'lib/recall/projects/project.ts',
  ]);
});

test('lib never prints or exits', () => {
  expect(offenders(/^lib/, ({ text }) => /console\.|process\.(exit|stdout|stderr)/.test(text))).toEqual([]);
});

test("nothing calls Node's internals", () => {
  expect(offenders(/./, ({ text }) => /\b(?:binding|internalBinding|_linkedBinding)\(/.test(text))).toEqual([]);
});

test('what runs at the edge uses nothing of Node', () => {
  const reachesNode = ({ imports, text }) =>
    /\b(Buffer|process)\./.test(text) ||
    imports.some(({ target, isType }) => !isType && /^(node:|lib\/|cli\/)/.test(target) && !PORTABLE.test(target));
  expect(offenders(PORTABLE, reachesNode)).toEqual([]);
});

test('the public exports are these', async () => {
  expect(Object.keys(await import('../dist/library.js')).sort()).toEqual(['SheafError', 'initVault', 'openVault']);
  expect(Object.keys(await import('../dist/ai-sdk.js')).sort()).toEqual(['sheafMiddleware', 'sheafTools']);
  expect(Object.keys(await import('../dist/langchain.js')).sort()).toEqual(['sheafRetriever', 'sheafStore']);
  expect(Object.keys(await import('../dist/openai-agents.js'))).toEqual(['sheafTools']);
});
