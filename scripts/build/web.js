import { bundle } from './bundle.js';
import { DASHBOARD, READER, SITE } from './sources.js';

export const FOR_WEB = { format: 'esm', target: 'es2023', minify: true };

/** Builds all that runs in a browser or at the edge, and gives esbuild's records. */
export function buildForWeb() {
  return Promise.all([
    bundle({ ...FOR_WEB, entryPoints: [READER], outfile: 'dist/web.js', platform: 'neutral', mainFields: ['main'] }),
    bundle({ ...FOR_WEB, entryPoints: SITE, outdir: 'dist/site', loader: { '.svg': 'copy' }, mainFields: ['main'] }),
    bundle({ ...FOR_WEB, entryPoints: DASHBOARD, outdir: 'dist/app', loader: { '.html': 'copy', '.svg': 'copy' } }),
  ]);
}
