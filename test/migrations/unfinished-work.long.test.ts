import { describe, expect, test } from 'vitest';
import { reasonsOfClass } from '../../core/jobs/wait-reasons.js';
import { COLLECT_KINDS } from '../../core/lists/collect.js';
import { eventually, passesSoon } from '../support/eventually.js';
import { openSituations, versionsWith } from '../support/recordings.js';

/** 0.2.0 did not collect inviters. In 0.3.0, a paused schedule does. */
const RECORDED_COLLECT_KINDS = COLLECT_KINDS.filter((kind) => kind !== 'inviters');

/** These end only when the owner, the lead or the calendar moves. */
const LASTING_WAITS = [
  ...reasonsOfClass('sequence', 'supply'),
  'unconfirmed',
  'reinvite_lockout',
  'note_limit',
  'leads',
  'leads_paused',
  'approval',
  'away',
  'held',
  'paused',
  'campaign_limit',
  'invitation_limit',
  'session_expired',
  'checkpoint',
  'browser_offline',
  'low_acceptance',
];

/** What each of these has written in the end. A write with no text goes by its kind. */
const UNATTENDED_WRITES = {
  'a scheduled message': ['Later'],
  'a campaign with a start time': ['First', 'Second'],
  'a campaign paused until a time': ['First', 'Second'],
  "a stopped lead's invitation": ['Note', 'withdrawal'],
  'a lead at an ask step': ['About tides'],
  'a lead from a CRM': ['First', 'About tides'],
  'an applied definition': ['First', 'Second'],
};

/** Releases have had these kinds of work since 0.3.0. */
async function expectUnattendedWorkGoesOn(system, situations) {
  const named = Object.fromEntries(situations.map((situation) => [situation.name, situation]));
  const get = (name, path) => named[name].user.get(path);

  const asked = named['a lead at an ask step'].user;
  const [{ campaignId, person }] = (await asked.get('/questions')).questions;
  await asked.post(`/campaigns/${campaignId}/leads/${person.personId}/answer`, {
    fields: { interest: 'tides' },
  });
  for (const [name, expected] of Object.entries(UNATTENDED_WRITES))
    await passesSoon(async () => {
      const writes = await system.sandbox.writes({ viewer: named[name].viewer });
      expect(
        writes.map(({ kind, text }) => text ?? kind),
        name,
      ).toEqual(expected);
    });

  for (const [name, status, added] of [
    ['a scheduled search', 'active', 75],
    ['a watch of profiles', 'active', 0],
    ['a watch of companies', 'active', 2],
    [
      'a paused schedule',
      'paused',
      named['a paused schedule'].replies['/schedules'].schedules[0].runs[0].added,
    ],
  ])
    await passesSoon(async () => {
      const [schedule] = (await get(name, '/schedules')).schedules;
      expect(schedule, name).toMatchObject({ status, runs: [{ status: 'completed', added }] });
      const { state } = await system.temporal.schedule.getHandle(schedule.scheduleId).describe();
      expect(state.paused, name).toBe(status === 'paused');
    });

  const paused = named['a paused schedule'];
  const path = `/schedules/${paused.replies['/schedules'].schedules[0].id}`;
  await paused.user.post(`${path}/resume`);
  const { jobId } = await paused.user.post(`${path}/run`);
  expect(await paused.user.ended(jobId)).toMatchObject({ kind: 'inviters', status: 'completed' });

  const crawler = named['a crawl with changed rules'];
  const crawl = await crawler.user.ended(crawler.replies['/campaigns'].campaigns[0].id);
  expect(crawl.progress.done).toBe(8);

  expect((await get('a lead from a CRM', '/people/external:4711/leads')).leads).toMatchObject([
    { externalId: '4711' },
  ]);

  const { user, replies } = named['an applied definition'];
  const { definition } = replies[`/campaigns/${replies['/campaigns'].campaigns[0].id}/definition`];
  expect((await user.put('/definitions', { definition })).outcome).toBe('unchanged');

  const snoozed = await get('a snoozed conversation and a digest', '/conversations?snoozed=true');
  expect(snoozed.conversations).toHaveLength(1);

  // The alert is still open, and is not raised again.
  const { events } = await get("a lead at LinkedIn's invitation limit", '/events');
  expect(
    events.map(({ event }) => event).filter((event) => /^account_(limited|recovered)$/.test(event)),
  ).toEqual(['account_limited']);
}

describe.each(versionsWith('unfinished-work'))('the unfinished work of %s', (version) => {
  test('goes on without its Temporal database, and sends nothing twice', async () => {
    const { system, situations, startWorker } = await openSituations(version);
    const inherited = situations.filter(({ name }) => name.includes('inherited campaign'));
    for (const { user, userId } of situations)
      for (const pace of ['fast', { inboxPollSeconds: 86_400, confirmMinutes: 0 }])
        await user.patch(`/accounts/${userId}`, { pace });
    const wasHeldUp = await system.sql(
      "select id from jobs where status = 'running' and kind not in ('lead', 'outreach', 'inbox')",
    );
    await startWorker();
    if (version !== '0.2.0') await expectUnattendedWorkGoesOn(system, situations);

    const moving = `select kind, name, waiting from jobs
      where status = 'running' and kind <> 'inbox' and coalesce(waiting->>'reason', '') <> all($1)`;
    await eventually(async () => (await system.sql(moving, [LASTING_WAITS])).length === 0);
    const ended = await system.sql('select kind, status, error from jobs where id = any($1)', [
      wasHeldUp.map(({ id }) => id),
    ]);
    expect(ended.filter(({ status }) => status !== 'completed')).toEqual([]);
    expect(ended.map(({ kind }) => kind)).toEqual(
      expect.arrayContaining([...RECORDED_COLLECT_KINDS, 'crawl', 'dossier', 'sync', 'action', 'profile']),
    );
    expect(await system.sql("select kind, error from jobs where status = 'failed'")).toEqual([]);

    const sent = {};
    for (const { name, viewer } of situations) {
      const writes = (await system.sandbox.writes({ viewer })).filter(({ text }) => text);
      expect.soft(new Set(writes.map(({ to, text }) => `${to} ${text}`)).size, name).toBe(writes.length);
      sent[name] = writes.map(({ text }) => text);
    }
    expect(sent).toMatchObject({
      'leads at the daily cap, with more in the list': Array(6).fill('First'),
      'a lead in a gap': ['First', 'Second'],
      'a lead outside working hours': ['First', 'Second'],
      "a lead's message in doubt, which arrived": ['First', 'Second'],
      "the owner's own message in doubt": ['By hand'],
      'an approved message that has not left': ['First'],
      'an approved note that has not left': ['Note'],
      'a message with a file at the daily cap': ['By hand'],
      'a lead that waits for approval': [],
      'a lead of a paused campaign': ['First'],
    });

    // Their rows name a company that no profile shows, which only a campaign that trusts its list lets pass.
    for (const { name, user, texts } of inherited) {
      const [campaign] = (await user.get('/campaigns?status=running')).campaigns;
      if (name.includes('told to trust')) {
        expect(sent[name]).toContain(texts[campaign.id][0][0].text);
        continue;
      }
      const { leads } = await user.get(`/campaigns/${campaign.id}/leads`);
      expect(new Set(leads.map(({ reason }) => reason)), name).toEqual(new Set(['company_mismatch']));
      expect(sent[name], name).toEqual([]);
    }
  });
});
