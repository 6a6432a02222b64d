import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { message } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ expectsErrors: true });
const namespace = 'default';
const EXCLUDE_SIGNALS = [1];

const handleOf = ({ workflowId }) => system.temporal.workflow.getHandle(workflowId);
const jobOf = async (user, id) => (await user.get(`/jobs/${id}`)).job;
const hasStatus = (user, { id }, status) => eventually(async () => (await jobOf(user, id)).status === status);
const sent = async (user) => (await user.world.writes()).map(({ text }) => text);
const allowMessages = (user) => user.patch('/accounts/main', { pace: { caps: { messagesPerDay: 10 } } });

/** Waits until the workflow has done all that it has to do for now. */
const settled = (work) =>
  eventually(async () => {
    const { raw } = await handleOf(work).describe();
    return !raw.pendingWorkflowTask && raw.pendingActivities.length === 0;
  });

/** The events of the present run to which the Temporal UI can reset. */
async function resetPoints(work) {
  const { runId } = await handleOf(work).describe();
  const { events } = await system.history(work.workflowId, runId);
  return events
    .filter((event) => event.workflowTaskCompletedEventAttributes)
    .map(({ eventId }) => ({
      workflowExecution: { workflowId: work.workflowId, runId },
      workflowTaskFinishEventId: eventId,
    }));
}

const reset = (point, resetReapplyExcludeTypes = []) =>
  system.temporal.workflowService.resetWorkflowExecution({
    ...point,
    namespace,
    reason: 'A test',
    requestId: randomUUID(),
    resetReapplyExcludeTypes,
  });

async function resetToEveryPoint(work, check) {
  await settled(work);
  for (const [index, point] of (await resetPoints(work)).entries()) {
    await reset(point, index % 3 === 2 ? EXCLUDE_SIGNALS : []);
    await settled(work);
    await check();
  }
}

/** A campaign whose one lead has had its first message, and whose second waits for the cap. */
async function halfSent() {
  const user = await system.account({ pace: ['fast', { caps: { messagesPerDay: 1 } }] });
  const [person] = await user.friends(1);
  const campaign = await user.outreach([person], [message('First'), message('Second')]);
  const { workflowId, personId } = await campaign.lead(person, 'daily_cap');
  const lead = {
    workflowId,
    id: workflowId.replace('lead-', ''),
    path: `${campaign.path}/leads/${personId}`,
  };
  return { user, campaign, lead };
}

async function pauseAndResumeBySignal(user, work) {
  await handleOf(work).signal('pause');
  await hasStatus(user, work, 'paused');
  await handleOf(work).signal('resume');
  await hasStatus(user, work, 'running');
}

describe.concurrent('a reset', () => {
  test.for(['campaign', 'lead'])('of a paused %s leaves it paused until a new signal', async (which) => {
    const { user, campaign, lead } = await halfSent();
    const work = { campaign, lead }[which];
    await pauseAndResumeBySignal(user, work);
    await user.post(`${work.path}/pause`);
    await allowMessages(user);
    await resetToEveryPoint(work, async () => expect((await jobOf(user, work.id)).status).toBe('paused'));
    expect(await sent(user)).toEqual(['First']);
    expect(await user.events('campaign_resumed')).toHaveLength(which === 'campaign' ? 1 : 0);

    await reset((await resetPoints(work))[0]);
    await handleOf(work).signal('resume');
    expect((await user.ended(campaign.id)).status).toBe('completed');
    expect(await sent(user)).toEqual(['First', 'Second']);
  });

  test('of a campaign that was resumed through the API does not pause it again', async () => {
    const { user, campaign } = await halfSent();
    await handleOf(campaign).signal('pause');
    await hasStatus(user, campaign, 'paused');
    await user.post(`${campaign.path}/resume`);
    await resetToEveryPoint(campaign, () => {});
    expect(await user.events('campaign_paused')).toHaveLength(1);
  });

  test('of a paused inbox leaves it paused', async () => {
    const user = await system.account({ inbox: 'running' });
    const inbox = (await user.get('/jobs')).jobs.find(({ kind }) => kind === 'inbox');
    await pauseAndResumeBySignal(user, inbox);
    await user.post('/inbox/pause');
    await reset((await resetPoints(inbox))[0]);
    await settled(inbox);
    expect((await jobOf(user, inbox.id)).status).toBe('paused');
  });

  test('of a direct message sends it neither twice nor after its cancellation', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const send = async (text) =>
      jobOf(user, (await user.post('/send', { profileUrl: person.memberId, message: text })).action.jobId);
    const done = await send('Once');
    await user.post('/writes/hold');
    const cancelled = await send('Never');
    await pauseAndResumeBySignal(user, cancelled);
    await user.post(`/jobs/${cancelled.id}/cancel`);
    await user.post('/writes/release');
    for (const action of [done, cancelled])
      await resetToEveryPoint(action, async () => expect(await sent(user)).toEqual(['Once']));
  });

  test('of a cancelled campaign or its lead sends nothing', async () => {
    const { user, campaign, lead } = await halfSent();
    await handleOf(campaign).cancel();
    await handleOf(lead).result();
    await allowMessages(user);
    for (const work of [campaign, lead])
      await resetToEveryPoint(work, async () => expect(await sent(user)).toEqual(['First']));
    expect((await jobOf(user, campaign.id)).status).toBe('cancelled');
  });
});

describe.concurrent('other buttons', () => {
  test('a copy of a workflow under another id fails, and leaves the job alone', async () => {
    const { user, campaign } = await halfSent();
    await user.post(`${campaign.path}/pause`);
    const { taskQueue, type } = await handleOf(campaign).describe();
    for (const [workflowId, args] of [
      [`copy-${campaign.id}`, [{ jobId: campaign.id }]],
      [randomUUID(), []],
    ]) {
      const copy = await system.temporal.workflow.signalWithStart(type, {
        workflowId,
        taskQueue,
        args,
        signal: 'resume',
      });
      await eventually(async () => (await copy.describe()).status.name === 'FAILED');
    }
    expect((await jobOf(user, campaign.id)).status).toBe('paused');
  });

  test('a pause signal turns a pause until a time into one without an end', async () => {
    const { user, lead } = await halfSent();
    await user.post(`${lead.path}/pause`, { until: new Date(Date.now() + 3_600_000).toISOString() });
    await handleOf(lead).signal('pause');
    await eventually(async () => (await user.progress(lead.id)).waiting.until === null);
  });

  test("the documented batch pauses an account's campaigns, and neither its inbox nor its leads", async () => {
    const [{ user, campaign, lead }, other] = await Promise.all([halfSent(), halfSent()]);
    await user.post('/inbox/resume');
    const { id: accountId } = (await user.get('/session')).account;
    const docs = readFileSync(new URL('../../../docs/temporal-ui.md', import.meta.url), 'utf8');
    const visibilityQuery = /--query '(AndanteAccountId = [^']+)'/
      .exec(docs)[1]
      .replace('ACCOUNT_ID', accountId);
    await eventually(async () => (await system.temporal.workflow.count(visibilityQuery)).count > 0);
    await system.temporal.workflowService.startBatchOperation({
      namespace,
      visibilityQuery,
      jobId: randomUUID(),
      reason: 'A test',
      signalOperation: { signal: 'pause' },
    });
    await hasStatus(user, campaign, 'paused');
    expect((await system.temporal.workflow.count(visibilityQuery)).count).toBe(1);
    expect((await user.get('/jobs?status=paused')).jobs.map(({ id }) => id)).toEqual([campaign.id]);
    expect((await jobOf(user, lead.id)).status).toBe('running');
    expect((await jobOf(other.user, other.campaign.id)).status).toBe('running');
  });
});

describe.concurrent('a signal with odd input', () => {
  const payload = (data, encoding = 'json/plain') => ({
    metadata: { encoding: Buffer.from(encoding) },
    data: Buffer.from(data),
  });
  const ODD_INPUTS = [
    [],
    [payload('null')],
    [payload('"text"'), payload('7')],
    [payload('{"status":"completed","waiting":{"until":7},"eta":7}')],
    [payload('{not JSON')],
    [payload('{}', 'binary/unknown')],
    [{ data: Buffer.from([0xff]) }],
  ];
  const signal = ({ workflowId }, signalName, payloads) =>
    system.temporal.workflowService.signalWorkflowExecution({
      namespace,
      workflowExecution: { workflowId },
      signalName,
      input: { payloads },
    });
  async function signalOddly(work) {
    for (const name of ['retrying', 'wake', 'unheard-of', '__temporal_reserved'])
      for (const input of ODD_INPUTS) await signal(work, name, input);
  }
  const taskFailures = async ({ workflowId }) =>
    (await system.history(workflowId)).events.flatMap(
      (event) => event.workflowTaskFailedEventAttributes?.failure?.applicationFailureInfo ?? [],
    );

  test('is ignored by a job in the middle of a request', async () => {
    const user = await system.account();
    await user.fault({ operation: 'profile', effect: { type: 'delay', ms: 4000 } });
    const [seed] = await user.strangers(1);
    const crawl = await user.crawl({ seeds: [seed.publicId], maxProfiles: 2 });
    await eventually(async () => (await user.requests('profile')).length > 0);
    const { runId } = await handleOf(crawl).describe();
    await signalOddly(crawl);
    expect((await user.ended(crawl.id)).progress).toMatchObject({ status: 'completed', done: 2 });
    expect(await taskFailures(crawl)).toEqual([]);
    expect((await handleOf(crawl).describe()).runId).toBe(runId);
  });

  test('is ignored by a webhook delivery', async () => {
    const user = await system.account();
    const receiver = await user.listen(['job_completed'], () => ({
      status: 503,
      headers: { 'retry-after': '600' },
    }));
    await user.sync();
    await receiver.next('job_completed');
    const delivery = { workflowId: `webhook-${(await user.get('/webhooks/deliveries')).deliveries[0].id}` };
    await signalOddly(delivery);
    await settled(delivery);
    expect(await taskFailures(delivery)).toEqual([]);
  });

  test('still pauses and resumes', async () => {
    const { user, campaign } = await halfSent();
    for (const input of ODD_INPUTS) {
      await signal(campaign, 'pause', input);
      await hasStatus(user, campaign, 'paused');
      await signal(campaign, 'resume', input);
      await hasStatus(user, campaign, 'running');
    }
    expect(await taskFailures(campaign)).toEqual([]);
  });
});

describe('while no worker runs', () => {
  test("a campaign's pause or cancellation is in force before its leads go on, though it is reset", async () => {
    const pause = (campaign) => handleOf(campaign).signal('pause');
    const resetFirst = async (campaign, exclude) => reset((await resetPoints(campaign))[0], exclude);
    const cases = [
      ['paused', pause],
      ['paused', (campaign) => pause(campaign).then(() => resetFirst(campaign))],
      ['paused', (campaign) => pause(campaign).then(() => resetFirst(campaign, EXCLUDE_SIGNALS))],
      [
        'cancelled',
        (campaign) =>
          handleOf(campaign)
            .cancel()
            .then(() => resetFirst(campaign)),
      ],
      ['cancelled', (campaign) => handleOf(campaign).terminate()],
    ];
    const all = await Promise.all(cases.map(halfSent));
    await system.withoutWorker(async () => {
      for (const [index, { user, campaign }] of all.entries()) {
        await allowMessages(user);
        await cases[index][1](campaign);
      }
    });
    for (const [index, { user, campaign, lead }] of all.entries()) {
      await hasStatus(user, campaign, cases[index][0]);
      await settled(lead);
      expect(await sent(user)).toEqual(['First']);
    }
  });

  test('the later of a signal and an API call wins, and a resume right after a reset is obeyed', async () => {
    const [kept, resumed] = await Promise.all([halfSent(), halfSent()]);
    await kept.user.post(`${kept.lead.path}/pause`);
    await resumed.user.post(`${resumed.campaign.path}/pause`);
    await system.withoutWorker(async () => {
      await handleOf(kept.lead).signal('resume');
      await kept.user.post(`${kept.lead.path}/pause`);
      await reset((await resetPoints(resumed.campaign))[0]);
      await handleOf(resumed.campaign).signal('resume');
      for (const { user } of [kept, resumed]) await allowMessages(user);
    });
    expect((await resumed.user.ended(resumed.campaign.id)).status).toBe('completed');
    await settled(kept.lead);
    expect(await sent(kept.user)).toEqual(['First']);
  });
});
