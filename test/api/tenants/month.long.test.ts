import { expect, test } from 'vitest';
import { EVENT_TYPES } from '../../../core/events/event-types.js';
import { DAY } from '../../../core/time.js';
import { systemForWeeks, zone } from '../../support/calendar.js';

const MB = 1e6;
const BOOKKEEPING = ['events', 'deliveries'];
const STEPS = [
  { type: 'invite', note: 'Hi {{firstName}}, I would like to connect.' },
  { type: 'message', text: 'Thank you for connecting, {{firstName}}. '.repeat(8) },
  { type: 'wait', duration: '3d' },
  { type: 'message', text: 'I wanted to follow up, {{firstName}}. '.repeat(5) },
];

/** With indexes, and without the room that Postgres would use again. */
async function bytesByTable(system) {
  await system.sql('vacuum full');
  const rows = await system.sql(
    'select relname, pg_total_relation_size(relid)::int as bytes from pg_stat_user_tables',
  );
  return new Map(rows.map(({ relname, bytes }) => [relname, bytes]));
}

test('what an account at its default caps adds to Postgres in a month', async () => {
  const system = await systemForWeeks({ world: { people: 20_000 } });
  const user = await system.account({
    inbox: 'running',
    pace: { warmUp: false, inboxPollSeconds: 6 * 3600 },
    timeZone: zone,
    behaviour: { acceptPercent: 35, replyPercent: 40, answerSeconds: 2 * 86_400 },
  });
  await user.listen(EVENT_TYPES);
  const before = await bytesByTable(system);
  await user.outreach(await user.strangers(450), STEPS);
  await user.crawl({
    search: { keywords: 'engineer' },
    match: {},
    maxSearchResults: 50,
    maxProfiles: 5000,
    maxDepth: 9,
  });
  await system.sleep(30 * DAY);

  const added = [...(await bytesByTable(system))].map(([name, bytes]) => [
    name,
    (bytes - before.get(name)) / MB,
  ]);
  const sum = (tables) => tables.reduce((total, [, size]) => total + size, 0);
  const [reads, writes] = [(await user.requests('profile')).length, (await user.world.writes()).length];
  const bookkeeping = sum(added.filter(([name]) => BOOKKEEPING.includes(name)));
  console.log(
    `${reads} profiles and ${writes} writes added ${sum(added).toFixed(1)} MB, of which ${bookkeeping.toFixed(1)} MB is bookkeeping.`,
    Object.fromEntries(added.filter(([, size]) => size > 0.1)),
  );
  expect(reads).toBeGreaterThan(1500);
  expect(writes).toBeGreaterThan(250);
  expect(sum(added)).toBeLessThan(40);
});
