import { defineConfig } from '@playwright/test';
import { findBrowser } from './e2e/browser';

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './scripts/playwright-setup.ts',
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
  // Only a failing test ever waits this long.
  timeout: 150_000,
  expect: { timeout: 30_000 },
  use: {
    launchOptions: findBrowser(),
    viewport: { width: 1440, height: 1000 },
    actionTimeout: 30_000,
    // A spinner that never rests would take the processor from the engine under test.
    contextOptions: { reducedMotion: 'reduce' },
    screenshot: 'only-on-failure',
  },
});
