import { describe, expect, test } from 'vitest';
import { paceSchema } from '../../core/pacing/pace.js';
import { JOB_INPUTS } from '../../core/process/job-inputs.js';
import { client } from '../support/client.js';
import { openRecording, openSituations, recorded, versionsWith } from '../support/recordings.js';

/** What migrations change on purpose in the data of 0.2.0 and before, and an estimate that depends on the time of day. */
const CHANGED = ['steps', 'trust', 'keptTexts', 'eta'];
const comparable = (reply, ignored = CHANGED) =>
  JSON.parse(JSON.stringify(reply, (name, value) => (ignored.includes(name) ? undefined : value)));

/** The replies that a migration changes on purpose, by situation and path, with the reason. */
const MIGRATED = [
  [
    /inherited campaign/,
    /^\/(lists|saved-replies)$|\/leads$/,
    'A column named after a variable moves into its row.',
  ],
  [/disabled webhook/, /deliveries/, 'The events that it missed are held for it.'],
];

async function expectSameReplies(user, replies, title = '') {
  for (const [path, reply] of Object.entries(replies)) {
    const now = await user.get(path);
    if (!MIGRATED.some(([situation, paths]) => situation.test(title) && paths.test(path)))
      expect.soft(now, `${title} ${path}`).toMatchObject(comparable(reply));
  }
}

/** Each stored input is exactly what today's schema would store: nothing is missing, and nothing is left over. */
async function expectTodaysShape(system) {
  for (const { kind, input } of await system.sql('select kind, input from jobs'))
    expect.soft(JOB_INPUTS[kind].parse(input), kind).toEqual(input);
  for (const { pace } of await system.sql('select pace from accounts'))
    expect.soft(paceSchema.parse(pace)).toEqual(pace);
}

test.each(versionsWith('database'))(
  'a database of %s migrates, gives the same replies, and takes new work',
  async (version) => {
    const recording = recorded(version, 'database');
    const { system, startWorker } = await openRecording(recording);
    const user = client(system.url, recording.key);
    await expectSameReplies(user, recording.replies);
    await expectTodaysShape(system);
    if (version === '0.1.0')
      for (const tenant of (await system.admin.get('/admin/tenants')).tenants)
        expect(tenant.bookkeepingDays).toBeNull();
    await startWorker();
    await user.post('/session', { cookies: (await system.sandbox.signIn({ member: 0 })).cookies });
    expect((await user.get('/search/people?keywords=sales')).results).not.toEqual([]);
  },
);

describe('the unfinished work of 0.2.0', () => {
  test('opens whole, and every stored text renders as it did', async () => {
    const { system, situations } = await openSituations('0.2.0');
    await expectTodaysShape(system);
    const crawls = await system.sql(
      "select input from jobs where kind = 'crawl' and input->'search' ? 'location'",
    );
    expect(new Set(crawls.map(({ input }) => input.keepToPlace))).toEqual(new Set([false]));
    const connections = (await system.sql('select person_id from relationships where degree = 1')).map(
      (row) => row.person_id,
    );
    for (const { name, user, replies, texts } of situations) {
      await expectSameReplies(user, replies, name);
      for (const [id, previewed] of Object.entries(texts)) {
        const { leads } = await user.post(`/campaigns/${id}/preview`, { trust: 'list' });
        // The preview no longer shows an invitation to someone who is a connection.
        const before = previewed.map((own, at) =>
          own.filter(({ type }) => type !== 'invite' || !connections.includes(leads[at].personId)),
        );
        // An outcome now stops a lead, so two of these three get no more texts.
        const expected = name === 'leads with outcomes' ? [before[0], [], []] : before;
        expect
          .soft(
            leads.map((lead) => lead.texts.map(({ position: _at, onlyIf: _arms, ...text }) => text)),
            name,
          )
          .toEqual(expected);
        const { settings } = (await user.get(`/campaigns/${id}`)).campaign;
        expect.soft(settings.trust, name).toBe(name.includes('told to trust') ? 'list' : 'neither');
      }
    }

    // The value that a column has displaced is kept.
    const { user } = situations.find(({ name }) => name === 'an inherited campaign');
    const [list] = (await user.get('/lists')).lists;
    const { leads } = await user.get(`/lists/${list.id}/leads`);
    expect(leads).toHaveLength(5);
    expect(leads.slice(0, 2)).toMatchObject([
      { company: 'Column 0 GmbH', fields: { 'Other company': 'Recognised 0 Ltd' } },
      { company: 'Recognised 1 Ltd' },
    ]);
  });
});

const SINCE_0_3_0 = versionsWith('unfinished-work').filter((version) => version !== '0.2.0');

describe.each(SINCE_0_3_0)('the unfinished work of %s', (version) => {
  test('opens whole, and every stored text renders as it did', async () => {
    // Each request is repeated at the time at which it was recorded, so the test passes on any day.
    let time = Date.parse(recorded(version, 'unfinished-work').stoppedAt);
    const { system, situations } = await openSituations(version, () => time);
    await expectTodaysShape(system);
    for (const { name, key, replies, askedAt, texts } of situations) {
      const user = client(system.url, key);
      for (const [path, reply] of Object.entries(replies)) {
        time = askedAt[path];
        expect.soft(await user.get(path), `${name} ${path}`).toMatchObject(comparable(reply, ['eta']));
      }
      for (const [id, previewed] of Object.entries(texts)) {
        const { leads } = await user.post(`/campaigns/${id}/preview`, { trust: 'list' });
        expect
          .soft(
            leads.map((lead) => lead.texts),
            name,
          )
          .toEqual(previewed);
      }
    }
  });
});
