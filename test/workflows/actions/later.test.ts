import { describe, expect, test } from 'vitest';
import { BACK_UP, RESTORE, runSql } from '../../support/backup.js';
import { eventually, passesSoon } from '../../support/eventually.js';
import { mcpClient } from '../../support/mcp.js';
import { message, texts, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const DAY = 86_400_000;

async function withThread(options) {
  const user = await system.account(options);
  const [person] = await user.friends(1);
  const writes = (text, more) => user.world.message({ member: person.memberId, text, ...more });
  await writes('Tell me more');
  await user.sync();
  const [{ id }] = (await user.get('/conversations')).conversations;
  return {
    user,
    person,
    id,
    writes,
    schedule: async (text, sendAt, more, as = user) =>
      (await as.post('/send', { conversationId: id, message: text, sendAt, ...more })).action,
    conversation: async () => (await user.get(`/conversations/${id}`)).conversation,
  };
}

const actionOf = async (user, { id }) => (await user.get(`/actions/${id}`)).action;
const ended = (user, { id }) => user.ended(id).then(() => actionOf(user, { id }));
const agentOf = async (user) =>
  user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
const queried = ({ workflowId }) => system.temporal.workflow.getHandle(workflowId).query('progress');

/** Stands in for the passing of weeks, where a test must do something first. The pause and resume make its workflow look again. */
async function makeDue(user, { id }) {
  await user.post(`/jobs/${id}/pause`);
  await system.sql('update actions set send_at = created_at where id = $1', [id]);
  await user.post(`/jobs/${id}/resume`);
}

describe.concurrent('a scheduled message', () => {
  test('is listed until it leaves at its time, and holds up no other reply', async () => {
    const { user, id, schedule, conversation } = await withThread();
    const far = await schedule('Again', '2w');
    expect(far).toMatchObject({
      status: 'queued',
      evenIfTheyWrite: false,
      waiting: { reason: 'scheduled', until: far.sendAt },
    });
    expect((await schedule('Again', '2w')).id).toBe(far.id);
    expect(await conversation()).toMatchObject({ unanswered: false, sendsAt: far.sendAt });
    expect((await user.post('/send', { conversationId: id, message: 'Again' })).action.status).toBe(
      'completed',
    );

    const near = await schedule('Soon', '2s');
    expect((await ended(user, near)).status).toBe('completed');
    expect((await user.world.writes()).at(-1).at).toBeGreaterThanOrEqual(Date.parse(near.sendAt));
    expect((await user.get('/actions?scheduled=true')).actions).toMatchObject([{ id: far.id }]);
    expect((await user.get(`/conversations/${id}/messages`)).pending).toMatchObject([{ id: far.id }]);
    expect((await queried(far)).waiting).toEqual(far.waiting);

    await user.post(`/actions/${far.id}/cancel`);
    expect((await user.ended(far.id)).status).toBe('cancelled');
    expect(await texts(user)).toEqual(['Again', 'Soon']);
  });

  test('is cancelled when they write, unless it was meant to go anyway', async () => {
    const { user, writes, schedule, conversation } = await withThread();
    const polite = await schedule('Any news?', '2w');
    const firm = await schedule('Happy new year', '3w', { evenIfTheyWrite: true });
    await writes('I am out of office until Monday', { automatic: true });
    await writes('Hello all', { kind: 'group' });
    await user.sync();
    expect((await actionOf(user, polite)).status).toBe('queued');

    await writes('Yes, let us talk');
    await user.sync();
    expect(await ended(user, polite)).toMatchObject({
      status: 'cancelled',
      result: { reason: 'they_wrote' },
    });
    expect(await user.events('action_send_cancelled')).toMatchObject([{ actionId: polite.id }]);
    expect((await conversation()).unanswered).toBe(true);
    await makeDue(user, firm);
    await user.ended(firm.id);
    expect(await texts(user)).toEqual(['Happy new year']);
  });

  test('does not outrun a reply that no sync has seen, even to someone known only by their URL', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const { action } = await user.post('/send', { profileUrl: url(person), message: 'Hello?', sendAt: '2w' });
    await user.world.message({ member: person.memberId, text: 'Hello!', at: Date.now() + 1000 });
    await makeDue(user, action);
    expect(await ended(user, action)).toMatchObject({
      status: 'cancelled',
      result: { reason: 'they_wrote' },
    });
    expect(await texts(user)).toEqual([]);
  });

  test('waits for working hours while direct replies go, and obeys a later ban', async () => {
    const { user, id, person, schedule } = await withThread();
    const day = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'][(new Date().getUTCDay() + 3) % 7];
    await user.patch('/accounts/main', {
      pace: { workingHours: { days: [day], from: '09:00', to: '17:00' } },
    });
    const action = await schedule('In hours', '1s');
    await user.waitsFor(action.id, 'working_hours');
    await user.post('/send', { conversationId: id, message: 'At once' });
    await user.post('/do-not-contact', { people: [person.memberId] });
    expect(await ended(user, action)).toMatchObject({ status: 'skipped', error: { code: 'do_not_contact' } });
    expect(await texts(user)).toEqual(['At once']);
  });

  test("an agent's needs approval, and keeps its time when it is asked for again", async () => {
    const { user, id, writes } = await withThread();
    const mcp = await mcpClient(system.url, (await agentOf(user)).key);
    const asked = {
      conversationId: id,
      message: 'Later',
      sendAt: '2w',
      evenIfTheyWrite: true,
      idempotencyKey: 'one',
    };
    const { action } = (await mcp.use('send_message', asked)).untrusted;
    expect(action).toMatchObject({ status: 'awaiting_approval', waiting: { reason: 'approval' } });
    await user.post(`/approvals/${action.id}`, { decision: 'approve' });
    await user.waitsFor(action.id, 'scheduled');

    await writes('One more thing');
    await user.sync();
    const [again] = (await user.get('/approvals')).approvals;
    expect(again).toMatchObject({ sendAt: action.sendAt, evenIfTheyWrite: true, hasNewMessages: true });
    await user.post(`/approvals/${again.id}`, { decision: 'approve' });
    await user.waitsFor(again.id, 'scheduled');
    await mcp.use('control_job', { command: 'cancel', jobId: again.id });
    expect((await actionOf(user, again)).status).toBe('cancelled');
    expect(await texts(user)).toEqual([]);
  });

  test('is refused with a time that is unclear, past or too far, and past the limit', async () => {
    const { user, id, schedule } = await withThread();
    const refusal = async (more) =>
      (await user.send('POST', '/send', { conversationId: id, message: 'Hi', ...more })).error;
    for (const sendAt of ['soon', '2030-01-01T09:00', '2020-01-01', '2099-01-01', '0s', ''])
      expect(await refusal({ sendAt })).toMatchObject({
        statusCode: 400,
        message: expect.stringContaining('sendAt'),
      });
    expect((await refusal({ evenIfTheyWrite: true })).message).toContain('evenIfTheyWrite');

    const first = await schedule('First', '2w');
    await system.sql(
      `insert into actions (id, origin_token, tenant_id, account_id, job_id, type, status, options, created_at, send_at)
      select gen_random_uuid(), gen_random_uuid(), tenant_id, account_id, job_id, type, status, options, created_at, send_at
      from actions, generate_series(1, 499) where id = $1`,
      [first.id],
    );
    expect(await refusal({ sendAt: '3w' })).toMatchObject({
      statusCode: 409,
      message: expect.stringContaining('500'),
    });
    expect((await user.post('/send', { conversationId: id, message: 'Now' })).action.status).toBe(
      'completed',
    );
  });
});

test.concurrent('a snoozed conversation waits for nobody until its time, or until they write', async () => {
  const { user, id, writes, conversation } = await withThread();
  const snooze = (snoozedUntil) => user.patch(`/conversations/${id}`, { snoozedUntil });
  expect((await snooze('2w')).conversation).toMatchObject({ unanswered: false, dismissed: false });
  expect((await user.get('/attention')).items).toEqual([]);
  expect((await user.get('/conversations?snoozed=true')).conversations).toMatchObject([{ id }]);
  expect((await snooze(null)).conversation).toMatchObject({ unanswered: true, snoozedUntil: null });

  await snooze('2w');
  await user.post('/send', { conversationId: id, message: 'I will come back to you' });
  expect((await conversation()).snoozedUntil).not.toBeNull();
  await writes('Any time');
  await user.sync();
  expect(await conversation()).toMatchObject({ unanswered: true, snoozedUntil: null });

  await user.post('/send', { conversationId: id, message: 'Thanks' });
  await snooze('1s');
  await eventually(async () => (await conversation()).unanswered);
  expect((await user.get('/attention')).items).toMatchObject([{ kind: 'unanswered', count: 1 }]);
  await user.post('/send', { conversationId: id, message: 'As promised' });
  expect(await conversation()).toMatchObject({ unanswered: false, snoozedUntil: null });
  expect(
    (await user.send('PATCH', `/conversations/${id}`, { dismissed: true, snoozedUntil: '1d' })).status,
  ).toBe(400);
});

describe.concurrent('a campaign', () => {
  const inDays = (days) => new Date(Date.now() + days * DAY).toISOString();

  test('starts at its time', async () => {
    const user = await system.account();
    const campaign = await user.outreach(await user.friends(1), [message('Hello')], { draft: true });
    expect((await user.send('POST', `${campaign.path}/start`, { at: '2020-01-01' })).status).toBe(400);
    const { progress } = (await user.post(`${campaign.path}/start`, { at: '2s' })).campaign;
    expect(progress).toMatchObject({ status: 'paused', waiting: { reason: 'start_time' } });
    await user.ended(campaign.id);
    const [write] = await user.world.writes();
    expect(write.at).toBeGreaterThanOrEqual(Date.parse(progress.waiting.until));
  });

  test('follows the last start, pause or resume, in the API and in its Temporal query', async () => {
    const user = await system.account();
    const campaign = await user.crawl({ search: { keywords: 'manager' }, maxProfiles: 3, draft: true });
    const path = `/campaigns/${campaign.id}`;
    async function expectWait(reason, until) {
      const waiting = { reason, until };
      await passesSoon(async () =>
        expect(await user.progress(campaign.id)).toMatchObject({ status: 'paused', waiting }),
      );
      await passesSoon(async () =>
        expect(await queried(campaign)).toMatchObject({ status: 'paused', waiting }),
      );
    }
    const [at, until] = [inDays(3), inDays(9)];
    await user.post(`${path}/start`, { at });
    await expectWait('start_time', at);
    await user.post(`${path}/pause`, { until });
    await expectWait('paused', until);
    expect((await user.get('/attention')).paused.map(({ kind }) => kind)).not.toContain('work_paused');
    expect((await (await agentOf(user)).send('POST', `${path}/pause`, { until: '1s' })).status).toBe(403);
    await system.temporal.workflow.getHandle(campaign.workflowId).signal('pause');
    await expectWait('paused', null);
    expect(await user.requests()).toEqual([]);

    await user.post(`/jobs/${campaign.id}/pause`, { until: '1s' });
    expect((await user.ended(campaign.id)).status).toBe('completed');
    expect(await user.events('campaign_resumed')).toHaveLength(1);
  });

  test('that was resumed early and paused again does not go on at the old time', async () => {
    const user = await system.account();
    const { id, path } = await user.outreach(await user.friends(1), [{ type: 'wait', duration: '2d' }]);
    const { progress } = await user.post(`${path}/pause`, { until: '2s' });
    await user.post(`${path}/resume`);
    await user.post(`${path}/pause`);
    await eventually(() => Date.now() > Date.parse(progress.waiting.until) + 1500);
    expect(await user.progress(id)).toMatchObject({ status: 'paused', waiting: { until: null } });
    expect(await user.events('campaign_paused')).toMatchObject([
      { until: progress.waiting.until },
      { until: null },
    ]);
  });
});

test('after a restore, what was put off gets new workflows, and what has gone since is not sent again', async () => {
  const { user, schedule } = await withThread();
  const [, friend] = await user.friends(2);
  const gone = await schedule('Sent after the backup', '2w');
  const kept = await schedule('Still to come', '3w');
  const campaign = await user.outreach([friend], [message('Hello')], { draft: true });
  const { waiting } = (await user.post(`${campaign.path}/start`, { at: '1w' })).campaign.progress;
  await user.post(`/jobs/${gone.id}/pause`);
  await system.sql('update actions set send_at = created_at where id = $1', [gone.id]);
  await runSql(system.settings.DATABASE_URL, BACK_UP);

  // Ending them closes their workflows, so only Postgres knows of them after the restore.
  await user.post(`/jobs/${gone.id}/resume`);
  await user.post(`/actions/${kept.id}/cancel`);
  await user.post(`${campaign.path}/cancel`);
  for (const { workflowId } of [gone, kept, campaign])
    await system.temporal.workflow.getHandle(workflowId).result();
  await system.withoutWorker(() => runSql(system.settings.DATABASE_URL, RESTORE));

  await passesSoon(async () => expect((await queried(kept)).waiting).toEqual(kept.waiting));
  await passesSoon(async () => expect((await queried(campaign)).waiting).toEqual(waiting));
  await user.post(`/jobs/${gone.id}/resume`);
  await user.waitsFor(gone.id, 'writes_held');
  await user.post('/writes/release');
  await makeDue(user, kept);
  for (const action of [gone, kept]) expect((await ended(user, action)).status).toBe('completed');
  expect(await texts(user)).toEqual(['Sent after the backup', 'Still to come']);
});
