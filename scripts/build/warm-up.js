import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundle } from './bundle.js';
import { WARM_UP } from './sources.js';
import { FOR_WEB } from './web.js';

/** A copy of the reader would be warmed in place of the one that answers. */
const sharedReader = {
  name: 'shared-reader',
  setup(bundler) {
    bundler.onResolve({ filter: /search\/index\.ts$/ }, () => ({ path: './web.js', external: true }));
  },
};

/** The built command makes it, away from this repository and from the settings of whoever builds. */
function sampleIndex() {
  const folder = mkdtempSync(join(tmpdir(), 'sheaf-sample-'));
  const [vault, out] = [join(folder, 'notes'), join(folder, 'out')];
  const env = { HOME: folder, USERPROFILE: folder, SHEAF_CACHE_DIR: join(folder, 'cache') };
  try {
    cpSync(WARM_UP.notes, vault, { recursive: true });
    execFileSync(process.execPath, ['dist/sheaf.cjs', 'build', '--vault', vault, '--out', out, '--single-file'], {
      env,
    });
    return readFileSync(join(out, 'index.json'), 'utf8');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Builds `sheaf/web/warm-up`. The command line must have been built. */
export function buildWarmUp() {
  return bundle({
    ...FOR_WEB,
    entryPoints: [WARM_UP.entry],
    outfile: 'dist/web-warm-up.js',
    plugins: [sharedReader],
    define: { SAMPLE_INDEX: JSON.stringify(sampleIndex()) },
  });
}
