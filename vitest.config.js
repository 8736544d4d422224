import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const EVERYDAY = {
  include: ['test/**/*.test.ts'],
  testTimeout: 60_000,
  hookTimeout: 60_000,
  // Tests spend a good part of their time waiting for git, watchers and browsers.
  maxWorkers: availableParallelism() + 1,
};

/** Real installs need the registry, and take minutes. */
const INSTALL = {
  include: ['test/install/*.install.ts'],
  testTimeout: 600_000,
  hookTimeout: 600_000,
  reporters: ['verbose'],
};

/** Each of these tests starts git some hundred times, so the everyday tests take only one from each file. */
const GIT = { ...EVERYDAY, include: ['test/upkeep/sync/{set-ups,simulation}.test.ts'], env: { TEST_ALL_GIT: '1' } };

/** Real agents, one at a time. `test/real-agents/run.js` starts this inside a network namespace. */
const AGENTS = { ...INSTALL, include: ['test/real-agents/*.agents.ts'], maxWorkers: 1 };

const OPT_IN = { install: INSTALL, git: GIT, agents: AGENTS };

export default defineConfig(({ mode }) => ({
  test: { setupFiles: ['test/support/isolate.ts'], ...(OPT_IN[mode] ?? EVERYDAY) },
}));
