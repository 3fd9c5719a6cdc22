import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    include: ['{lib,server,components,scripts}/**/*.test.ts'],
    globalSetup: ['scripts/vitest-setup.ts'],
    setupFiles: ['server/testing/vitest-setup.ts'],
    // Tests spend much of their time waiting for a process, so two fit even on two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    coverage: {
      include: ['{lib,server,components}/**/*.ts'],
      exclude: ['server/testing/**', '**/fixtures/**'],
      reporter: ['text-summary', 'html'],
      reportOnFailure: true,
    },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 10 } },
  },
});
