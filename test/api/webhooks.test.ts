import { createHmac } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { eventually } from '../support/eventually.js';
import { sharedSystem, WEBHOOK_SECRET } from '../support/system.js';

const system = sharedSystem();
const SHORT_CRAWL = { name: 'Zoë’s "crawl" \u2028🚀', search: { keywords: 'planner' }, maxProfiles: 1 };

test('a delivery verifies by its parsed body and by Standard Webhooks', async () => {
  const user = await system.account({ of: await system.tenant({ name: 'Ünïcode & Co' }) });
  const receiver = await user.listen(['job_completed']);
  const { id } = await user.crawl(SHORT_CRAWL);
  const { body, raw, headers } = await receiver.next('job_completed');
  expect(Object.keys(body)).toEqual(['id', 'event', 'tenantId', 'tenantName', 'timestamp', 'data']);
  expect(body).toMatchObject({
    tenantName: 'Ünïcode & Co',
    data: { userId: 'main', jobId: id, kind: 'crawl', name: SHORT_CRAWL.name },
  });
  expect(headers['x-webhook-signature']).toBe(
    createHmac('sha256', WEBHOOK_SECRET).update(JSON.stringify(body)).digest('hex'),
  );
  expect(new Webhook(WEBHOOK_SECRET, { format: 'raw' }).verify(raw, headers)).toEqual(body);
});

test('a failed delivery is repeated with the same id and body', async () => {
  const user = await system.account();
  const receiver = await user.listen(['job_completed'], (_request, number) =>
    number === 1 ? { status: 500 } : {},
  );
  await user.crawl(SHORT_CRAWL);
  await eventually(() => receiver.requests.length === 2);
  expect(receiver.requests[1].raw).toBe(receiver.requests[0].raw);
});

test('a webhook gets only its events, never shows its secret, and is silent once deleted', async () => {
  const user = await system.account();
  const [kept, other, deleted] = [
    await user.listen(['job_completed']),
    await user.listen(['job_failed']),
    await user.listen(['job_completed']),
  ];
  await user.delete(`/webhooks/${deleted.id}`);
  expect((await user.get('/webhooks')).webhooks).toMatchObject([
    { id: kept.id, url: kept.url, secret: '***', active: true, events: ['job_completed'] },
    { id: other.id },
  ]);
  await user.crawl(SHORT_CRAWL);
  await kept.next('job_completed');
  expect([...other.requests, ...deleted.requests]).toEqual([]);
});

test.each([
  ['http://127.0.0.2:1/hook', 'address_not_allowed'],
  ['http://[::1]:1/hook', 'address_not_allowed'],
  ['ftp://127.0.0.1/hook', 'invalid_request'],
  ['not a url', 'invalid_request'],
])('%s is refused', async (url, code) => {
  const user = await system.tenant();
  expect(
    (await user.send('POST', '/webhooks', { url, events: ['job_completed'], secret: 's' })).error.code,
  ).toBe(code);
});

test('a call that a crash left in the outbox is made by the sweep', async () => {
  const user = await system.account();
  const campaign = await user.crawl({ ...SHORT_CRAWL, maxProfiles: 2, pace: { dailyLimit: 1 } });
  await user.waitsFor(campaign.id, 'campaign_limit');
  // What a cancellation commits, without the call that should have followed.
  await system.sql("update jobs set status = 'cancelled' where id = $1", [campaign.id]);
  await system.sql('insert into outbox (command) values ($1)', [
    { type: 'signal', workflowId: campaign.workflowId, signal: 'wake' },
  ]);
  expect((await system.temporal.workflow.getHandle(campaign.workflowId).result()).status).toBe('cancelled');
});
