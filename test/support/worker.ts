import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Miniflare } from 'miniflare';
import { expect, onTestFinished } from 'vitest';
import { sheaf } from './cli.ts';
import { folderWith, read } from './vaults.ts';

const built = (name) => fileURLToPath(new URL(`../../dist/${name}`, import.meta.url));
const READER = { 'sheaf/web': built('web.js'), 'sheaf/web/warm-up': built('web-warm-up.js') };

/** Scaffolds an example around a built index, and returns its folder. */
export async function exampleWith(example, indexFolder) {
  const folder = folderWith();
  expect(await sheaf(['scaffold', example, folder])).toMatchObject({ code: 0 });
  cpSync(indexFolder, join(folder, 'public', 'notes'), { recursive: true });
  return folder;
}

export async function bundled(entry, platform) {
  const options = { bundle: true, write: false, format: 'esm', platform, alias: READER };
  return (await build({ ...options, entryPoints: [entry] })).outputFiles[0].text;
}

/** Runs the example Worker in workerd, as its wrangler.json says, until the test ends. */
export async function startWorker(indexFolder, bindings = {}) {
  const folder = await exampleWith('worker', indexFolder);
  const { main, assets, compatibility_date } = JSON.parse(read(folder, 'wrangler.json'));
  const worker = new Miniflare({
    cf: false,
    modules: true,
    script: await bundled(join(folder, main), 'neutral'),
    compatibilityDate: compatibility_date,
    assets: { ...assets, directory: join(folder, assets.directory), routerConfig: { has_user_worker: true } },
    bindings,
    handleRuntimeStdio: (...streams) => streams.map((stream) => stream.resume()),
  });
  onTestFinished(() => worker.dispose());
  const url = await worker.ready;
  return { folder, url, fetch: (path, init) => fetch(new URL(path, url), init) };
}
