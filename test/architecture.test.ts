import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import glob from 'fast-glob';
import { expect, test } from 'vitest';

const sources = glob.sync('{cli,lib,web}/**/*.{ts,tsx}').map((path) => {
  const text = readFileSync(path, 'utf8');
  const named = [...text.matchAll(/^(?:import|export) (?!type )[^;]*? from '([^']+)'|import\('([^']+)'\)/gm)].map(
    (match) => match[1] ?? match[2],
  );
  return {
    path,
    text,
    imports: named.map((name) => (name.startsWith('.') ? posix.join(posix.dirname(path), name) : name)),
  };
});
const offenders = (folders, isWrong) =>
  sources.filter((source) => folders.test(source.path) && isWrong(source)).map(({ path }) => path);

test('lib imports nothing from cli', () => {
  expect(offenders(/^lib/, ({ imports }) => imports.some((name) => name.startsWith('cli/')))).toEqual([]);
});

test('lib never prints or exits', () => {
  expect(offenders(/^lib/, ({ text }) => /console\.|process\.(exit|stdout|stderr)/.test(text))).toEqual([]);
});

test('what runs at the edge uses nothing of Node', () => {
  const portable = /^(web\/|lib\/(base|engine)\/)/;
  const reachesNode = ({ imports, text }) =>
    /\b(Buffer|process)\./.test(text) ||
    imports.some((name) => /^(node:|lib\/|cli\/)/.test(name) && !portable.test(name));
  expect(offenders(portable, reachesNode)).toEqual([]);
});

test('the public exports are these', async () => {
  expect(Object.keys(await import('../dist/library.js')).sort()).toEqual(['SheafError', 'initVault', 'openVault']);
  expect(Object.keys(await import('../dist/ai-sdk.js')).sort()).toEqual(['sheafMiddleware', 'sheafTools']);
  expect(Object.keys(await import('../dist/langchain.js')).sort()).toEqual(['sheafRetriever', 'sheafStore']);
  expect(Object.keys(await import('../dist/openai-agents.js'))).toEqual(['sheafTools']);
});
