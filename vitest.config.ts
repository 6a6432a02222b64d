import { defineConfig } from 'vitest/config';

const UNIT = 'test/{core,deploy,linkedin,clients/extension}/**/*.test.ts';
const APART = ['test/**/*.{browser,long,services}.test.ts'];

/** These start and kill whole processes, which is slow. */
const PROCESSES = [
  'test/clients/cli/*.test.ts',
  'test/api/lists/limits.test.ts',
  'test/workflows/{jobs/outages,outreach/restore}.test.ts',
];

const setupFiles = ['test/support/loopback-only.mjs'];
const onServers = { setupFiles, globalSetup: ['test/support/shared-servers.ts'], hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // The tests wait on timers about a third of the time.
    maxWorkers: 3,
    projects: [
      {
        test: {
          name: 'unit',
          include: [UNIT],
          exclude: APART,
          setupFiles,
          isolate: false,
          testTimeout: 60_000,
        },
      },
      {
        test: {
          name: 'system',
          include: ['test/**/*.test.ts'],
          exclude: [UNIT, ...PROCESSES, ...APART],
          ...onServers,
          // Importing the product takes longer than most files' tests, so each process does it once.
          isolate: false,
          testTimeout: 300_000,
        },
      },
      { test: { name: 'processes', include: PROCESSES, ...onServers, testTimeout: 300_000 } },
      {
        test: { name: 'browser', include: ['test/**/*.browser.test.ts'], ...onServers, testTimeout: 300_000 },
      },
      {
        test: {
          name: 'services',
          include: ['test/**/*.services.test.ts'],
          ...onServers,
          testTimeout: 150_000,
        },
      },
      { test: { name: 'long', include: ['test/**/*.long.test.ts'], ...onServers, testTimeout: 2_400_000 } },
    ],
  },
});
