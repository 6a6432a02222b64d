import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/{domain,platform,linkedin,sandbox}/**/*.test.ts'],
          testTimeout: 30_000,
          setupFiles: ['test/support/loopback-only.mjs'],
        },
      },
      {
        test: {
          name: 'system',
          include: ['test/{api,workflows,store,cli}/**/*.test.ts'],
          globalSetup: ['test/support/shared-servers.ts'],
          setupFiles: ['test/support/loopback-only.mjs'],
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
