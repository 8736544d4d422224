import { seeded } from '../../../support/random.js';

/** In the past, so that Sheaf takes no file's time as a sign that the file is unchanged. */
const START = Date.UTC(2025, 0, 1);
const MINUTE = 60_000;

/** Stops the clock at a step of a history, and makes `Math.random` depend on that step alone. Returns the way back. */
export function fixChance(step) {
  const real = { Date, random: Math.random };
  const now = START + step * MINUTE;
  globalThis.Date = new Proxy(real.Date, {
    construct: (target, args) => new target(...(args.length > 0 ? args : [now])),
    get: (target, key) => (key === 'now' ? () => now : target[key]),
  });
  // Each caller has its own numbers, so that one more wait for a lock does not change the next note's id.
  const streams = new Map();
  Math.random = () => {
    const caller = new Error().stack.split('\n')[2];
    if (!streams.has(caller)) streams.set(caller, seeded(step));
    return streams.get(caller)();
  };
  return () => {
    globalThis.Date = real.Date;
    Math.random = real.random;
  };
}

/** Sets variables of the environment. Returns the way back. */
function setVariables(variables) {
  const before = Object.keys(variables).map((name) => [name, process.env[name]]);
  Object.assign(process.env, variables);
  return () => {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  };
}

/** Runs `work` as one step of a history on a machine. The programs that it starts get the same clock and names. */
export async function atStep(step, { name, home }, work) {
  const date = new Date(START + step * MINUTE).toISOString();
  const restoreVariables = setVariables({
    GIT_AUTHOR_DATE: date,
    GIT_COMMITTER_DATE: date,
    GIT_CONFIG_GLOBAL: `${home}/gitconfig`,
    GIT_CONFIG_NOSYSTEM: '1',
    SHEAF_MACHINE: name,
    SHEAF_CONFIG_DIR: home,
    SHEAF_CACHE_DIR: `${home}/cache`,
    NODE_OPTIONS: `--import=${new URL('preload.js', import.meta.url)}`,
    SIMULATED_STEP: String(step),
  });
  const restoreChance = fixChance(step);
  try {
    return await work();
  } finally {
    restoreChance();
    restoreVariables();
  }
}
