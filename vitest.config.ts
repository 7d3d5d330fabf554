import { defineConfig } from 'vitest/config';
import './scripts/compile-wasm.mjs';

const SLOW = ['test/browser/**/*.test.ts', 'test/package/**/*.test.ts'];

export default defineConfig({
  test: {
    // By default Vitest leaves one core idle.
    maxWorkers: '100%',
    projects: [
      // Without isolation each worker imports the source, and warms it up, once for all of its files.
      { test: { name: 'node', include: ['test/**/*.test.ts'], exclude: SLOW, isolate: false, testTimeout: 120_000 } },
      {
        test: {
          name: 'browser',
          include: SLOW,
          globalSetup: 'test/support/unpack-browser.ts',
          testTimeout: 180_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
