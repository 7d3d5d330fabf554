import { defineConfig } from 'vitest/config';
import './scripts/compile-wasm.mjs';

const SLOW = ['test/browser/**/*.test.ts', 'test/package/**/*.test.ts'];

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'node', include: ['test/**/*.test.ts'], exclude: SLOW, testTimeout: 120_000 } },
      {
        // Software rendering takes every core, so these run last and one file at a time.
        test: {
          name: 'browser',
          include: SLOW,
          testTimeout: 180_000,
          hookTimeout: 600_000,
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
