import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/isolate.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Tests spend a good part of their time waiting for git, watchers and browsers.
    maxWorkers: availableParallelism() + 1,
  },
});
