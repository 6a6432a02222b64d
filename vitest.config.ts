import { defineConfig } from 'vitest/config';

/** These need no server. The tests of `core/store` need Postgres. */
const UNIT = [
  'test/core/*.test.ts',
  'test/core/!(store)/**/*.test.ts',
  'test/{deploy,linkedin,clients/extension}/**/*.test.ts',
];
const APART = ['test/**/*.{browser,long,services}.test.ts'];

/** These start and kill whole processes, which is slow. */
const PROCESSES = [
  'test/clients/cli/*.test.ts',
  'test/api/lists/limits.test.ts',
  'test/workflows/{jobs/outages,outreach/restore}.test.ts',
];

/** These try every route, crash point or edge case of a feature whose main path `npm test` covers. */
const SCENARIOS = [
  'test/api/{definitions,deletions,operations,wording}/*.test.ts',
  'test/api/accounts/delete.test.ts',
  'test/api/agents/crm.test.ts',
  'test/api/http/{bad-input,races}.test.ts',
  'test/api/inbox/feed.test.ts',
  'test/api/lookups/{short-pages,urls}.test.ts',
  'test/api/lists/{corrections,refills,shortfalls,sources,wrong-shape}.test.ts',
  'test/api/tenants/{attention,isolation,privacy,reach,reporting}.test.ts',
  'test/api/people/search.test.ts',
  'test/api/schedules/*.test.ts',
  'test/api/webhooks/slack.test.ts',
  'test/clients/temporal/*.test.ts',
  'test/migrations/releases.test.ts',
  'test/workflows/actions/{exactly-once,inmail-and-attachments,later,owners-word}.test.ts',
  'test/workflows/actions/email-required.test.ts',
  'test/workflows/crawl/corrections.test.ts',
  'test/workflows/dossiers/research.test.ts',
  'test/workflows/alerts/alerts.test.ts',
  'test/workflows/inbox/busy-inbox.test.ts',
  'test/workflows/jobs/{labels,load,replacement,retries,temporal-buttons}.test.ts',
  'test/workflows/outreach/{crm,edits,leads,ordinary-life,questions,refusals,reshaping,times}.test.ts',
  'test/workflows/schedules/temporal.test.ts',
];

const setupFiles = ['test/support/loopback-only.mjs'];
const onServers = { setupFiles, globalSetup: ['test/support/shared-servers.ts'], hookTimeout: 120_000 };
// Importing the product takes longer than most files' tests, so each process does it once.
const inProcess = { ...onServers, isolate: false, testTimeout: 300_000 };

export default defineConfig({
  test: {
    // The tests wait on timers about a third of the time.
    maxWorkers: 3,
    projects: [
      {
        test: {
          name: 'unit',
          include: UNIT,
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
          exclude: [...UNIT, ...SCENARIOS, ...PROCESSES, ...APART],
          ...inProcess,
        },
      },
      { test: { name: 'scenarios', include: SCENARIOS, exclude: APART, ...inProcess } },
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
      {
        test: {
          name: 'long',
          include: ['test/**/*.long.test.ts'],
          ...onServers,
          testTimeout: 5_400_000,
          // Six of these run at once, so each takes several times as long as it does alone.
          env: { EVENTUALLY_MS: '600000' },
        },
      },
    ],
  },
});
