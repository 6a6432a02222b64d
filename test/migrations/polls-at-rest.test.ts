import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { databaseBefore } from '../support/migration.js';

test('an interval that the owner chose also holds at rest, and the default slows down', async () => {
  const { insert, migrate } = await databaseBefore('polls-at-rest');
  const accounts = [];
  for (const inboxPollSeconds of [300, 5, 60, 7200])
    accounts.push(await insert('accounts', { id: randomUUID(), pace: { inboxPollSeconds } }));
  await migrate();

  expect(await Promise.all(accounts.map(async (read) => (await read()).pace))).toEqual([
    { inboxPollSeconds: 300, inboxPollSecondsAtRest: 1800 },
    { inboxPollSeconds: 5, inboxPollSecondsAtRest: 5 },
    { inboxPollSeconds: 60, inboxPollSecondsAtRest: 60 },
    { inboxPollSeconds: 7200, inboxPollSecondsAtRest: 7200 },
  ]);
});
