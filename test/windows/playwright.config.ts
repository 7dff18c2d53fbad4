import { defineConfig } from '@playwright/test';

// These tests run here, where the reference tools are, and start Pechat on Node for Windows.
export default defineConfig({
  testDir: '.',
  outputDir: '../../test-results/windows',
  globalSetup: './setup.ts',
  timeout: 240_000,
  expect: { timeout: 30_000 },
  workers: 2,
  reporter: 'list',
  use: {
    actionTimeout: 30_000,
    launchOptions: { executablePath: process.env.CHROMIUM ?? (process.env.WINE && '/usr/bin/chromium') },
  },
});
