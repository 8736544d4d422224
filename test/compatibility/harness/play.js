import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const PLAYER = join(import.meta.dirname, 'player.js');
const DEADLINE = 240_000;
const GIT_SETTINGS = `[user]
name = Ada
email = ada@example.com
[init]
defaultBranch = main
[gc]
auto = 0
[maintenance]
auto = false
[core]
fsync = none
`;

/** A list of what may pass, so that no agent's variable, key or setting of this machine reaches Sheaf. */
function cleanEnvironment(home) {
  return {
    PATH: process.env.PATH,
    SystemRoot: process.env.SystemRoot,
    HOME: home,
    USERPROFILE: home,
    APPDATA: join(home, '.config'),
    LOCALAPPDATA: join(home, '.cache'),
    GIT_CONFIG_NOSYSTEM: '1',
    TZ: 'UTC',
  };
}

/**
 * Plays a script, such as `scenario/mcp.js`, against the built package in the folder `build`, and gives each call's
 * outcome by its name. The script has a process and a home folder of its own. `fixtures` is a release's folder.
 */
export async function play(script, { build, fixtures = '', env = {} }) {
  const sandbox = realpathSync(mkdtempSync(join(tmpdir(), 'sheaf-compatibility-')));
  const home = join(sandbox, 'home');
  mkdirSync(home);
  writeFileSync(join(home, '.gitconfig'), GIT_SETTINGS);
  try {
    await promisify(execFile)(process.execPath, [PLAYER, script, realpathSync(build), fixtures], {
      cwd: sandbox,
      env: { ...cleanEnvironment(home), ...env },
      timeout: DEADLINE,
    });
    return JSON.parse(readFileSync(join(sandbox, 'outcomes.json'), 'utf8'));
  } catch (error) {
    throw error.killed ? new Error(`${script} did not finish within ${DEADLINE / 1000} s.`) : error;
  } finally {
    // The children of a killed script may still be writing, and that failure must not hide the first.
    await rm(sandbox, { recursive: true, force: true, maxRetries: 5 }).catch(() => {});
  }
}
