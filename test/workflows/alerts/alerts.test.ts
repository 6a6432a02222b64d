import { describe, expect, test } from 'vitest';
import { startCommandOfDigest } from '../../../core/alerts/digest-settings.js';
import { DAY, HOUR, MINUTE } from '../../../core/time.js';
import { local, systemForWeeks, zone } from '../../support/calendar.js';
import { eventually } from '../../support/eventually.js';
import { timelineOf } from '../../support/history.js';
import { mcpClient } from '../../support/mcp.js';
import { startReceiver } from '../../support/servers.js';
import { INVITE, message, url } from '../../support/steps.js';
import { ownSystem, sharedSystem } from '../../support/system.js';

const needs = async (user) => (await user.get('/attention')).items;
const reasons = async (user, event) => (await user.events(event)).map(({ reason }) => reason);
const throttled = (seconds) => ({ type: 'status', status: 429, headers: { 'retry-after': String(seconds) } });

async function slackHook(user, events, more) {
  const receiver = await startReceiver();
  await user.post('/webhooks', { url: receiver.url, events, format: 'slack', secret: 's', ...more });
  const titled = (title) => receiver.requests.filter(({ body }) => body.blocks[0].text.text === title);
  return { titled, first: async (title) => (await eventually(() => titled(title)[0])).raw };
}

describe('as time passes', () => {
  test("LinkedIn's weekly limit is reported once, to each tenant of the member, and so is its end", async () => {
    const system = await ownSystem({ skipTime: true, longestSilenceMs: 1200 });
    const user = await system.account({ member: 5, behaviour: { invitationsPerWeek: 0 } });
    const other = await system.account({ member: 5, behaviour: { invitationsPerWeek: 0 } });
    const limitedAt = system.clock.now();
    for (const { memberId } of await user.strangers(2)) {
      const { action } = await user.post('/connect', { profileUrl: memberId });
      await user.waitsFor(action.jobId, 'invitation_limit');
      await user.post(`/jobs/${action.jobId}/cancel`);
    }
    const [{ until }] = await user.events('account_limited');
    expect((Date.parse(until) - limitedAt) / DAY).toBeCloseTo(7, 1);

    await system.sleep(7 * DAY - HOUR);
    for (const one of [user, other]) {
      expect(await needs(one)).toMatchObject([
        { kind: 'account_limited', userId: 'main', message: expect.stringContaining('weekly limit') },
      ]);
      expect(await one.events('account_recovered')).toEqual([]);
    }
    await system.sleep(2 * HOUR);
    for (const one of [user, other]) {
      expect(await needs(one)).toEqual([]);
      expect(await reasons(one, 'account_limited')).toEqual(['invitation_limit']);
      expect(await reasons(one, 'account_recovered')).toEqual(['invitation_limit']);
    }
  });

  test('a short rate limit is no news, and one that goes on through several rests is reported once', async () => {
    const system = await systemForWeeks();
    const user = await system.account();
    const [first, second] = await system.people(2);
    async function readThrough(person, times) {
      await user.fault({ operation: 'profile', times, effect: { type: 'status', status: 429 } });
      const { id } = await user.crawl({ seeds: [person.publicId], maxProfiles: 1 });
      await user.waitsFor(id, 'rate_limited');
    }
    await readThrough(first, 1);
    await system.sleep(10 * MINUTE);
    expect(await user.events('account_limited')).toEqual([]);

    // It rests for 5, 10, 20, 40 and 80 minutes.
    await readThrough(second, 5);
    await system.sleep(2 * HOUR);
    expect(await needs(user)).toMatchObject([{ kind: 'account_limited' }]);
    await system.sleep(HOUR);
    expect(await needs(user)).toEqual([]);
    expect(await reasons(user, 'account_limited')).toEqual(['rate_limited']);
    expect(await reasons(user, 'account_recovered')).toEqual(['rate_limited']);
  });

  test('rate limits that are hours apart do not add up, though the account does nothing else that is paced', async () => {
    const system = await systemForWeeks();
    const user = await system.account();
    for (let times = 0; times < 3; times++) {
      await user.fault({ effect: { type: 'status', status: 429 } });
      const { jobId } = await user.post('/sync');
      const { until } = await user.waitsFor(jobId, 'rate_limited');
      expect(Date.parse(until) - system.clock.now()).toBeLessThanOrEqual(5 * MINUTE);
      await system.sleep(2 * HOUR);
    }
    expect(await user.events('account_limited')).toEqual([]);
  });

  test('the digest comes once a day at its hour, through a clock change and a new hour', async () => {
    const system = await systemForWeeks();
    const user = await system.account();
    const idle = await system.account({ of: user, userId: 'idle' });
    const [ana, ben] = await user.friends(2);
    const slack = await slackHook(user, ['daily_digest']);
    const ofIdle = await slackHook(user, ['daily_digest'], { userId: 'idle' });
    expect((await user.get('/digest')).digest).toMatchObject({ enabled: true, hour: 8, timeZone: null });
    await user.patch('/digest', { hour: 7, timeZone: zone });
    const digests = async () =>
      (await user.as(undefined).all('/events?event=daily_digest', 'events')).filter(
        ({ data }) => !data.userId,
      );

    await system.sleep(10 * HOUR);
    const campaign = await user.outreach([ana, ben], [message('Hello')], { name: 'Q<1>', keepOpen: true });
    await eventually(async () => (await user.events('campaign_out_of_leads')).length === 1);
    await user.world.message({ member: ana.memberId, text: 'Do tell' });
    await user.sync();
    await system.sleep(DAY);
    const { data } = (await digests())[1];
    expect(data).toMatchObject({
      to: data.from,
      results: { messaged: 2, replied: 1 },
      campaigns: [{ campaignId: campaign.id, messaged: 2 }],
      unanswered: { count: 1, latest: [{ person: { memberId: ana.memberId } }] },
      stuck: { count: 1, items: [{ kind: 'campaign_out_of_leads' }] },
    });
    const [, { raw }] = await eventually(
      () => slack.titled('Daily digest')[1] && slack.titled('Daily digest'),
    );
    expect(raw).toContain('Q&lt;1&gt;: 2 messaged, 1 replied');
    expect(raw).toContain(`/#/inbox/${data.unanswered.latest[0].conversationId}|Reply>`);
    await eventually(() => ofIdle.titled('Daily digest').length === 2);
    expect(ofIdle.titled('Daily digest')[1].raw).not.toMatch(/messaged|Waiting for your reply/);

    // Today's digest has gone, so the new hour counts from tomorrow.
    await idle.patch('/digest', { hour: 17 });
    await system.sleep(7 * DAY);
    const times = (await digests()).map(({ timestamp }) => local({ at: Date.parse(timestamp) }));
    expect(times.map((time) => time.toFormat('ccc H'))).toEqual([
      ...['Mon 7', 'Tue 7'],
      ...['Wed', 'Thu', 'Fri', 'Sat', 'Sun', 'Mon'].map((day) => `${day} 17`),
    ]);
    expect(times[0].offset).not.toBe(times.at(-1).offset);

    await user.patch('/digest', { enabled: false });
    await slackHook(user, ['*']);
    await system.sleep(DAY);
    expect(await digests()).toHaveLength(8);
    await user.delete(`/people/${ana.memberId}`);
    expect((await digests()).map(({ data }) => data.unanswered.count)).toEqual([0]);
  });
});

describe('on the real server', () => {
  const system = sharedSystem();

  test('an open campaign says once that it has approached everyone, and again only after new leads', async () => {
    const user = await system.account();
    const [first, second] = await user.strangers(2);
    const told = (count) =>
      eventually(async () => (await user.events('campaign_out_of_leads')).length >= count);
    const campaign = await user.outreach([first], [INVITE, message('Hello')], { keepOpen: true });
    await told(1);
    expect(await needs(user)).toMatchObject([{ kind: 'campaign_out_of_leads', campaignId: campaign.id }]);
    await user.post(`${campaign.path}/pause`);
    expect(await needs(user)).toEqual([]);
    await user.post(`${campaign.path}/resume`);
    await user.post(`${campaign.path}/leads`, url(first));

    await user.patch('/accounts/main', { pace: { caps: { invitationsPerDay: 1 } } });
    await user.post(`${campaign.path}/leads`, url(second));
    await eventually(async () => (await needs(user)).length === 0);
    expect(await user.events('campaign_out_of_leads')).toMatchObject([{ campaignId: campaign.id }]);
    await user.patch('/accounts/main', { pace: 'fast' });
    await told(2);
    await user.post(`${campaign.path}/cancel`);
    expect(await needs(user)).toEqual([]);
    expect(await user.events('campaign_out_of_leads')).toHaveLength(2);
  });

  test('three refused withdrawals in a row are reported, until one works', async () => {
    const user = await system.account();
    const [{ memberId: profileUrl }] = await user.strangers(1);
    await user.post('/connect', { profileUrl });
    await user.fault({ operation: 'withdraw_invitation', times: 'always', effect: { type: 'retired' } });
    for (const listed of [0, 0, 1, 1]) {
      expect((await user.send('POST', '/invitations/withdraw', { profileUrl })).data.action.status).toBe(
        'failed',
      );
      expect(await needs(user)).toHaveLength(listed);
    }
    await user.clearFaults();
    await user.post('/invitations/withdraw', { profileUrl });
    expect(await needs(user)).toEqual([]);
    expect(await user.events('account_limited')).toMatchObject([
      { reason: 'withdrawals_refused', until: null },
    ]);
    expect(await reasons(user, 'account_recovered')).toEqual(['withdrawals_refused']);
  });

  test('a webhook for * gets every event, and Slack links to the conversation and names the campaign', async () => {
    const user = await system.account();
    const [friend] = await user.friends(1);
    const all = await user.listen(['job_failed', '*']);
    const slack = await slackHook(user, ['message_received']);
    const campaign = await user.outreach([friend], [message('Hello')], { name: '<!channel> launch' });
    await all.next('action_send_completed');
    await user.world.message({ member: friend.memberId, text: 'Do tell' });
    await user.sync();
    const { conversationId } = (await all.next('message_received')).body.data;
    const raw = await slack.first('Message received');
    expect(raw).toContain(`/#/inbox/${conversationId}|Open the conversation>`);
    expect(raw).toContain(`/#/campaigns/${campaign.id}|Open the campaign>`);
    expect(raw).toContain('Campaign: &lt;!channel&gt; launch');
    expect((await user.get('/webhooks')).webhooks[0].events).toEqual(['*']);
  });

  test('an agent sets the digest, a stale or bad setting is refused, and lost workflows begin again', async () => {
    const user = await system.account();
    const { apiKey } = await user.post('/keys', { scope: 'write_with_approval' });
    const agent = await mcpClient(system.url, apiKey);
    const { version } = (await user.get('/digest')).digest;
    expect((await agent.use('set_digest', { hour: 6, timeZone: zone })).untrusted.digest.enabled).toBe(true);
    expect(await agent.use('set_digest', { enabled: false })).toMatchObject({ code: 'forbidden' });
    expect((await user.send('PATCH', '/digest', { hour: 9, version })).status).toBe(409);
    for (const bad of [{ hour: 24 }, { hour: 7.5 }, { timeZone: 'Lisbon' }])
      expect((await user.send('PATCH', '/digest', bad)).status).toBe(400);

    await user.fault({ operation: 'profile', effect: throttled(3600) });
    await user.crawl({ seeds: [(await system.people(1))[0].publicId] });
    await eventually(async () => (await needs(user)).length > 0);
    expect((await agent.use('get_digest')).untrusted.preview.stuck.items).toMatchObject([
      { kind: 'account_limited' },
    ]);

    const runs = await system.sql(
      `select 'digest-' || id as id from digests where tenant_id = $1
       union all select 'limit-' || id from account_limits where tenant_id = $1`,
      [(await user.get('/tenant')).tenant.id],
    );
    expect(runs).toHaveLength(2);
    const handles = runs.map(({ id }) => system.temporal.workflow.getHandle(id));
    for (const handle of handles)
      await eventually(() =>
        handle.terminate().then(
          () => true,
          () => false,
        ),
      );
    for (const handle of handles)
      await eventually(async () => (await handle.describe()).status.name === 'RUNNING');
    expect(await user.events('account_limited')).toHaveLength(1);
  });

  test('a digest that is asleep while the worker restarts is sent by the same run', async () => {
    const user = await system.account();
    await user.patch('/digest', { hour: (new Date().getUTCHours() + 12) % 24, timeZone: 'UTC' });
    const { id: tenantId } = (await user.get('/tenant')).tenant;
    const [{ id }] = await system.sql(
      `update digests set id = gen_random_uuid(), due_at = now() + interval '3 seconds' where tenant_id = $1 returning id`,
      [tenantId],
    );
    const start = startCommandOfDigest({ id, tenantId });
    await system.store.transact(async (tx) => tx.afterCommit(start));
    const handle = system.temporal.workflow.getHandle(start.workflowId);
    await eventually(async () =>
      timelineOf(await handle.fetchHistory()).some(({ what }) => what === 'timer'),
    );
    const { runId } = await handle.describe();

    await system.withoutWorker(async () => {});
    const digests = async () => (await user.as(undefined).get('/events?event=daily_digest')).events;
    await eventually(async () => (await digests()).length > 0);
    expect([(await digests()).length, (await handle.describe()).runId]).toEqual([1, runId]);
  });

  test('digests that were missed while no worker ran become one, and a restart brings no second', async () => {
    const user = await system.account();
    await user.patch('/digest', { hour: (new Date().getUTCHours() + 12) % 24, timeZone: 'UTC' });
    const { id: tenantId } = (await user.get('/tenant')).tenant;
    const lastSentOn = new Date(Date.now() - 4 * DAY).toISOString().slice(0, 10);
    await system.withoutWorker(() =>
      system.sql(
        `update digests set id = gen_random_uuid(), due_at = now() - interval '3 days', last_sent_on = $2, reported_through = 0
         where tenant_id = $1`,
        [tenantId, lastSentOn],
      ),
    );
    const digests = async () => (await user.as(undefined).get('/events?event=daily_digest')).events;
    await eventually(async () => (await digests()).length > 0);

    const [{ id }] = await system.sql('select id from digests where tenant_id = $1', [tenantId]);
    const handle = system.temporal.workflow.getHandle(`digest-${id}`);
    await system.withoutWorker(() => handle.terminate());
    await eventually(async () => {
      const { events } = await handle.fetchHistory();
      return events.at(-1).timerStartedEventAttributes;
    });
    expect(await digests()).toMatchObject([{ data: { from: lastSentOn } }]);
    expect(Date.parse((await user.get('/digest')).digest.nextAt)).toBeGreaterThan(Date.now());
  });
});
