import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join, sep } from 'node:path';

// npm runs this in a clone whenever it installs or packs one. Only Node's own modules are sure to be there.

const { name, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const { npm_execpath: npm, npm_config_cache: cache, npm_config_global_prefix: prefix } = process.env;
const clone = realpathSync('.');

/** `npm install --global` and `npm pack` do not install what the build needs. */
function installBuildTools() {
  if (Object.keys(devDependencies).every((tool) => existsSync(join('node_modules', tool)))) return;
  // The flags of the npm that runs this script are inherited, unless they are overruled.
  const here = ['--global=false', '--location=project', `--prefix=${clone}`, '--dry-run=false'];
  const flags = ['--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
  // `npm pack` prints its result on stdout.
  execFileSync(process.execPath, [npm, 'ci', ...here, ...flags], { stdio: ['ignore', process.stderr, 'inherit'] });
}

/**
 * To prepare a git URL, npm runs a second `npm install` in a temporary clone inside its cache. That one inherits
 * `--global`, and so links the global package to the clone. The first npm would then unpack Sheaf through the link and
 * delete it with the clone. This puts back the empty folder that it expects.
 */
function undoLinkToTemporaryClone() {
  if (!cache || !prefix || !existsSync(cache) || !clone.startsWith(realpathSync(cache) + sep)) return;
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!existsSync(installed) || realpathSync(installed) !== clone) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

installBuildTools();
await import('./build.js');
undoLinkToTemporaryClone();
