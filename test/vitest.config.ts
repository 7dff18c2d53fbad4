import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{unit,interop}/**/*.test.ts'],
    // Tests see only the token drivers and the drives that they set up.
    env: { PECHAT_DRIVERS: '', PECHAT_DRIVES: '' },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
  },
});
