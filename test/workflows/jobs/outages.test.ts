import { expect, inject, test } from 'vitest';
import { startCable } from '../../support/cable.js';
import { createDatabase } from '../../support/database.js';
import { eventually } from '../../support/eventually.js';
import { startReceiver } from '../../support/servers.js';
import { ownSystem, WEBHOOK_SECRET } from '../../support/system.js';

const SLOW = { search: { keywords: 'engineer' }, maxProfiles: 6, pace: { minGapSeconds: 0.5 } };
const isReady = async ({ url }) => (await fetch(`${url}/ready`)).ok;

test('while Temporal is down, new work gets a 503 and a pause still holds, and then all goes on', async () => {
  const cable = await startCable(`http://${inject('temporalAddress')}`);
  const system = await ownSystem({ environment: { TEMPORAL_ADDRESS: `127.0.0.1:${cable.port}` } });
  const user = await system.account();
  const campaign = await user.crawl(SLOW);
  await eventually(async () => (await user.progress(campaign.id)).done > 0);
  cable.cut();

  expect((await (await fetch(`${system.url}/ready`)).json()).message).toBe('Temporal cannot be reached.');
  const refusal = await eventually(
    async () =>
      (await user.send('POST', '/campaigns', { type: 'crawl', name: 'Refused', seeds: [user.publicId] }))
        .error,
  );
  expect(refusal).toMatchObject({ statusCode: 503, retryable: true });
  const { progress } = await user.post(`/campaigns/${campaign.id}/pause`);
  const requests = await user.requests();
  expect(progress.status).toBe('paused');

  cable.plug();
  await eventually(() => isReady(system));
  await eventually(
    async () =>
      (await system.temporal.workflow.getHandle(campaign.workflowId).query('progress')).status === 'paused',
  );
  expect((await user.requests()).filter(({ subject }) => subject !== user.memberId)).toEqual(
    requests.filter(({ subject }) => subject !== user.memberId),
  );
  await user.post(`/campaigns/${campaign.id}/resume`);
  expect((await user.ended(campaign.id)).progress).toMatchObject({ status: 'completed', done: 6 });
});

test('while Postgres is down or hangs, every call gets a 503, and then all goes on', async () => {
  const url = new URL(await createDatabase());
  const cable = await startCable(url.href);
  url.port = cable.port;
  const system = await ownSystem({ environment: { DATABASE_URL: url.href }, expectsErrors: true });
  const user = await system.account();
  const campaign = await user.crawl(SLOW);
  await eventually(async () => (await user.progress(campaign.id)).done > 0);
  for (const fail of [cable.stall, cable.cut]) {
    fail();
    expect((await user.send('GET', '/campaigns')).error).toMatchObject({
      statusCode: 503,
      message: 'Postgres cannot be reached.',
    });
    expect(await isReady(system)).toBe(false);
  }
  cable.plug();
  await eventually(() => isReady(system));
  expect((await user.ended(campaign.id)).progress).toMatchObject({ status: 'completed', done: 6 });

  // An upgrade migrates while the old workers still run.
  await system.sql('alter table jobs add added_later text');
  expect(
    (await user.ended((await user.crawl({ search: { keywords: 'sales' }, maxProfiles: 2 })).id)).status,
  ).toBe('completed');
});

test('a campaign that is terminated or cancelled in Temporal is shown so, and its leads stop', async () => {
  const system = await ownSystem();
  for (const [end, code] of [
    ['terminate', 'terminated'],
    ['cancel', undefined],
  ]) {
    const user = await system.account();
    const people = await user.strangers(2);
    const campaign = await user.outreach(people, [{ type: 'invite' }, { type: 'message', text: 'Never' }]);
    const leads = await Promise.all(people.map((person) => campaign.lead(person, 'acceptance')));
    await system.temporal.workflow.getHandle(campaign.workflowId)[end]();
    const job = await user.ended(campaign.id);
    expect([job.status, job.error?.code]).toEqual(['cancelled', code]);
    for (const { workflowId } of leads) await system.temporal.workflow.getHandle(workflowId).result();
    expect((await campaign.leads()).map(({ status }) => status)).toEqual(['stopped', 'stopped']);
    expect(await user.world.writes()).toHaveLength(2);
  }

  const user = await system.account();
  const [person] = await user.strangers(1);
  const campaign = await user.outreach([person], [{ type: 'invite' }, { type: 'message', text: 'Never' }]);
  await system.temporal.workflow
    .getHandle((await campaign.lead(person, 'acceptance')).workflowId)
    .terminate();
  expect((await user.ended(campaign.id)).status).toBe('completed');
  expect((await campaign.leads())[0].message).toContain('terminated in Temporal');
});

test("a tenant whose webhooks hang gets only a share of the worker, and another's work goes on", async () => {
  const system = await ownSystem();
  const [busy, other] = [await system.account(), await system.account()];
  let [open, mostOpen, answers] = [0, 0, false];
  const receiver = await startReceiver(async ({ closed }) => {
    mostOpen = Math.max(mostOpen, ++open);
    await Promise.race([closed, eventually(() => answers)]);
    open--;
    return {};
  });
  // All are due at once, since an endpoint that has timed out gets fewer.
  const asked = [];
  await system.withoutWorker(async () => {
    for (let count = 0; count < 10; count++) {
      const { webhook } = await busy.post('/webhooks', {
        url: `${receiver.url}/${count}`,
        events: ['job_completed'],
        secret: WEBHOOK_SECRET,
      });
      asked.push(...Array.from({ length: 8 }, () => busy.post(`/webhooks/${webhook.id}/test`)));
    }
    await eventually(async () => (await busy.all('/webhooks/deliveries', 'deliveries')).length === 80);
  });
  await eventually(() => open >= 40);
  expect(
    (await other.ended((await other.crawl({ search: { keywords: 'sales' }, maxProfiles: 2 })).id)).status,
  ).toBe('completed');
  expect(mostOpen).toBeLessThanOrEqual(50);
  answers = true;
  await Promise.all(asked);
});
