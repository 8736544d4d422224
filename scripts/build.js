import { rmSync } from 'node:fs';
import { packagesIn, writeLicences, writeWebLicences } from './build/licences.js';
import { buildForNode } from './build/node.js';
import { buildTypes } from './build/types.js';
import { buildWarmUp } from './build/warm-up.js';
import { buildForWeb } from './build/web.js';

rmSync('dist', { recursive: true, force: true });

// One failure does not stop the other builds, so a type error leaves bundles that can be tried.
const builds = [buildForNode(), buildForWeb(), buildTypes()];
await Promise.allSettled(builds);
const [forNode, forWeb, typePackages] = await Promise.all(builds);
writeLicences([...packagesIn([...forNode, ...forWeb]), ...typePackages]);

const [forReader, forSite] = forWeb;
writeWebLicences(packagesIn([forReader, forSite]));

await buildWarmUp();
