#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { readChecked, writeChecked } from '../lib/store/system/checked-file.ts';
import { cacheFolder } from '../lib/store/system/places.ts';

// Starts the bundled command line from V8's compiled form of it, which is kept per command in the cache folder.

/** Set by the build. V8 itself compares only the length of the source. */
declare const BUNDLE_HASH: string;

const bundle = join(__dirname, 'cli.cjs');
const command = /^[a-z]{1,12}$/.exec(process.argv[2] ?? '')?.[0] ?? 'other';
const cacheFile = join(cacheFolder(), 'code', `${command}-${process.version}`);
const cachedData = readChecked(cacheFile, BUNDLE_HASH);
const script = new Script(readFileSync(bundle).toString('latin1'), { filename: bundle, cachedData });

if (!cachedData || script.cachedDataRejected) {
  // At the exit it also holds the functions that this command went on to compile.
  process.on('exit', (code) => {
    try {
      if (code === 0 && !process.argv.includes('--help'))
        writeChecked(cacheFile, script.createCachedData(), BUNDLE_HASH);
    } catch {
      // Without a writable cache every start is merely slower.
    }
  });
}

script.runInThisContext()(createRequire(bundle), bundle);
