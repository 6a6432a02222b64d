import { defineConfig } from 'vitest/config';

const UNIT = 'test/{core,deploy,linkedin,clients/extension}/**/*.test.ts';
const APART = ['test/**/*.{browser,long,services}.test.ts'];

const setupFiles = ['test/support/loopback-only.mjs'];
const onServers = { setupFiles, globalSetup: ['test/support/shared-servers.ts'], hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'unit',
          include: [UNIT],
          exclude: APART,
          setupFiles,
          testTimeout: 30_000,
        },
      },
      {
        test: {
          name: 'system',
          include: ['test/**/*.test.ts'],
          exclude: [UNIT, ...APART],
          ...onServers,
          testTimeout: 150_000,
        },
      },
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
