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

export default defineConfig(({ mode }) => ({
  test: { setupFiles: ['test/support/isolate.ts'], ...(mode === 'install' ? INSTALL : EVERYDAY) },
}));
