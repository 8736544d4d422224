import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { relative, resolve } from 'node:path';

/** The functions that change files, and how many of their first arguments are files. */
const FILE_CALLS = {
  renameSync: 2,
  linkSync: 2,
  copyFileSync: 2,
  unlinkSync: 1,
  rmSync: 1,
  openSync: 1,
  writeFileSync: 1,
  appendFileSync: 1,
};

/** These run one at a time. A fetch, and the questions to git, run beside other work, so their order is open. */
const GIT_STEPS = ['add', 'update-index', 'commit', 'commit-tree', 'update-ref', 'read-tree', 'merge', 'push'];

/** How often a lock is tried, and when the state of a sync is saved, depend on timing too. */
const TIMED_STATE = /^\.git\/sheaf\/(?:lock|sync-lock|sync\.json|\.sheaf-)/;

function isCounted(path) {
  if (path.startsWith('../')) return false;
  return !path.startsWith('.git/') || (path.startsWith('.git/sheaf') && !TIMED_STATE.test(path));
}

/**
 * Calls `onMoment` just before each change that this process makes to the vault at `root`, to Sheaf's journal or to
 * the history. The moments of a command come in the same order on every run. Returns the way to stop.
 */
export function watchMoments(root, onMoment) {
  const originals = [];
  const openFiles = new Map();
  let isInside = false;

  function wrap(module, name, momentOf) {
    const original = module[name];
    originals.push([module, name, original]);
    module[name] = (...args) => {
      // Node builds some of these functions on the others, and `onMoment` uses them too.
      if (isInside) return original(...args);
      isInside = true;
      try {
        const moment = momentOf(args);
        if (moment) onMoment(moment);
        const result = original(...args);
        if (name === 'openSync') openFiles.set(result, args[0]);
        return result;
      } finally {
        isInside = false;
      }
    };
  }

  const inVault = (file) => relative(root, resolve(String(openFiles.get(file) ?? file))).replaceAll('\\', '/');
  for (const [call, count] of Object.entries(FILE_CALLS)) {
    wrap(fs, call, (args) => {
      if (call === 'openSync' && (args[1] ?? 'r') === 'r') return undefined;
      if (typeof args[0] === 'number' && !openFiles.has(args[0])) return undefined;
      const paths = args.slice(0, count).map(inVault);
      return paths.some(isCounted) ? { call, paths } : undefined;
    });
  }
  wrap(childProcess, 'spawn', ([, args]) => {
    const step = args.find((arg) => GIT_STEPS.includes(arg));
    return step && { call: `git ${step}`, paths: [] };
  });
  syncBuiltinESMExports();

  return () => {
    for (const [module, name, original] of originals) module[name] = original;
    syncBuiltinESMExports();
  };
}
