import { createHmac } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { Secret } from '../../../core/secret.js';
import { createCipher } from '../../../core/store/cipher.js';
import { sealColumn } from '../../../core/store/sealed-columns.js';
import { activitiesOfDeliveries, emitBurst } from '../../support/deliveries.js';
import { eventually } from '../../support/eventually.js';
import { startReceiver } from '../../support/servers.js';
import { sharedSystem, WEBHOOK_SECRET } from '../../support/system.js';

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

test('a test delivery shows the status, the duration and the start of the reply', async () => {
  const user = await system.account();
  const receiver = await user.listen(['job_failed'], () => ({ status: 418, body: 'x'.repeat(100_000) }));
  const { delivery } = await user.post(`/webhooks/${receiver.id}/test`);
  expect(delivery).toMatchObject({
    event: 'webhook_test',
    status: 'failed',
    statusCode: 418,
    durationMs: expect.any(Number),
    response: 'x'.repeat(500),
  });
  expect((await user.get('/webhooks/deliveries')).deliveries).toEqual([delivery]);
});

test('a redirect is not followed, and 410 disables the endpoint', async () => {
  const user = await system.account();
  const elsewhere = await startReceiver();
  const moved = await user.listen(['job_failed'], () => ({
    status: 307,
    headers: { location: elsewhere.url },
  }));
  const gone = await user.listen(['job_failed'], () => ({ status: 410 }));
  for (const { id } of [moved, gone])
    expect((await user.post(`/webhooks/${id}/test`)).delivery.status).toBe('failed');
  expect(elsewhere.requests).toEqual([]);
  expect((await user.get('/webhooks')).webhooks).toMatchObject([
    { active: true },
    { active: false, disabledReason: expect.stringContaining('410') },
  ]);
});

test('with acceptRedirects, a redirect counts as delivered and is still not followed', async () => {
  const user = await system.tenant();
  const elsewhere = await startReceiver();
  const receiver = await startReceiver(() => ({ status: 302, headers: { location: elsewhere.url } }));
  const body = { url: receiver.url, events: ['job_completed'], secret: 's' };
  const { webhook } = await user.post('/webhooks', body);
  const path = `/webhooks/${webhook.id}`;
  const tested = async () => (await user.post(`${path}/test`)).delivery;
  expect([webhook.acceptRedirects, (await tested()).error]).toEqual([false, 'HTTP 302']);

  await user.patch(path, { acceptRedirects: true, version: webhook.version });
  expect((await user.send('PATCH', path, { name: 'Stale', version: webhook.version })).status).toBe(409);
  expect(await tested()).toMatchObject({ status: 'delivered', statusCode: 302, error: null, attempts: 1 });
  expect(elsewhere.requests).toEqual([]);

  // Registering again changes the setting only if the request has it.
  for (const [given, acceptRedirects] of [
    [undefined, true],
    [false, false],
  ])
    expect((await user.post('/webhooks', { ...body, acceptRedirects: given })).webhook).toMatchObject({
      id: webhook.id,
      acceptRedirects,
    });
});

test('deliveries wait for a busy endpoint without polling, and one whose workflow is terminated blocks no other', async () => {
  const user = await system.account();
  let respond = () => {};
  const mayRespond = new Promise((resolve) => {
    respond = () => resolve({});
  });
  const receiver = await user.listen(['job_completed'], () => mayRespond);
  await emitBurst(system, user, 14);
  const queued = () =>
    system.sql(
      'select id from deliveries where webhook_id = $1 and queued_at is not null order by queued_at',
      [receiver.id],
    );
  await eventually(async () => receiver.requests.length === 8 && (await queued()).length === 6);
  const [{ id }] = await queued();
  await system.temporal.workflow.getHandle(`webhook-${id}`).terminate();
  respond();
  await eventually(() => receiver.requests.length === 13);

  // The sweep would fail it a few seconds later.
  await system.sql("update deliveries set status = 'failed' where id = $1", [id]);
  const counts = await activitiesOfDeliveries(system, user, receiver.id);
  expect(counts.sort()).toEqual([...Array(9).fill(1), ...Array(5).fill(2)]);
  expect(new Set(receiver.requests.map(({ body }) => body.id)).size).toBe(13);
});

test('after a rotation both secrets verify', async () => {
  const user = await system.account();
  const receiver = await user.listen(['job_failed']);
  const { newSecret } = await user.post(`/webhooks/${receiver.id}/rotate`);
  await user.post(`/webhooks/${receiver.id}/test`);
  const [{ raw, body, headers }] = receiver.requests;
  for (const verifier of [new Webhook(newSecret), new Webhook(WEBHOOK_SECRET, { format: 'raw' })])
    expect(verifier.verify(raw, headers)).toEqual(body);
  expect(headers['x-webhook-signature']).toBe(createHmac('sha256', newSecret).update(raw).digest('hex'));
});

test("a subscription can be to one account, and polling gives each of everyone's events once", async () => {
  const first = await system.account();
  const second = await system.account({ of: first, userId: 'second' });
  const receiver = await startReceiver();
  await first.post('/webhooks', {
    url: receiver.url,
    secret: 's',
    events: ['action_post_completed'],
    userId: 'second',
  });
  await first.post('/post', { text: 'One' });
  const before = await first.as(undefined).get('/events');
  await second.post('/post', { text: 'Two' });
  const since = await first.as(undefined).get(`/events?cursor=${before.pollCursor}`);
  const { body } = await receiver.next('action_post_completed');
  expect([before.events.length, since.events, receiver.requests.length]).toEqual([1, [body], 1]);
});

test('an endpoint that hangs is given few connections, and delays no other', async () => {
  const user = await system.account();
  const hanging = await user.listen(['connection_received'], () => new Promise(() => {}));
  const healthy = await user.listen(['connection_received']);
  for (const { memberId } of await user.strangers(20)) await user.world.invite({ member: memberId });
  await user.sync();
  await eventually(() => healthy.requests.length === 20);
  const { deliveries } = await user.get(`/webhooks/deliveries?webhookId=${hanging.id}`);
  const timedOut = deliveries.reduce((sum, { attempts }) => sum + attempts, 0);
  expect(hanging.requests.length - timedOut).toBeLessThanOrEqual(8);
  await user.delete(`/webhooks/${hanging.id}`);
});

test('only Slack needs no secret, and its format is blocks', async () => {
  const user = await system.tenant();
  const receiver = await startReceiver();
  const events = ['job_failed'];
  expect((await user.send('POST', '/webhooks', { url: receiver.url, events })).error.message).toContain(
    'secret',
  );
  // This tenant has no account and so no job that could fail: nothing is ever posted to it.
  const { webhook } = await user.post('/webhooks', {
    url: 'https://hooks.slack.com/services/T000/B000/XXXX',
    events,
  });
  expect(webhook).toMatchObject({ format: 'slack', url: 'https://hooks.slack.com/services/***/***/***' });

  const compatible = await user.post('/webhooks', {
    url: receiver.url,
    events,
    secret: 's',
    format: 'slack',
  });
  await user.post(`/webhooks/${compatible.webhook.id}/test`);
  expect(receiver.requests[0].body.blocks[0].text.text).toBe('Webhook test');
});

test('a whsec_ secret must be base64, but one that is stored goes on signing', async () => {
  const user = await system.account();
  const receiver = await user.listen(['job_failed']);
  for (const secret of ['whsec_', 'whsec_====', 'whsec_not base64!', 'whsec_url-safe_AAA', 'whsec_AAAAA']) {
    for (const [path, body] of [
      ['/webhooks', { url: receiver.url, events: ['job_failed'], secret }],
      [`/webhooks/${receiver.id}/rotate`, { secret }],
    ])
      expect((await user.send('POST', path, body)).error?.message, secret).toMatch(
        /^body\.secret: After whsec_ it needs base64/,
      );
  }
  for (const secret of ['whsec_c2VjcmV0MQ==', 'whsec_c2VjcmV0MQ'])
    await user.post(`/webhooks/${receiver.id}/rotate`, { secret });

  const cipher = createCipher(new Secret([system.settings.ANDANTE_ENCRYPTION_KEY]));
  await system.sql('update webhooks set sealed_secret = $2 where id = $1', [
    receiver.id,
    sealColumn(cipher, 'webhooks.sealedSecret', receiver.id, new Secret('whsec_not base64!')),
  ]);
  await user.post(`/webhooks/${receiver.id}/test`);
  const [{ raw, headers }] = receiver.requests;
  expect(headers['x-webhook-signature']).toBe(
    createHmac('sha256', 'whsec_not base64!').update(raw).digest('hex'),
  );
});

test("a URL's credentials are sent even if one half is empty", async () => {
  const user = await system.tenant();
  const receiver = await startReceiver();
  for (const credentials of ['key:', ':key']) {
    const url = receiver.url.replace('//', `//${credentials}@`);
    const { webhook } = await user.post('/webhooks', { url, events: ['job_failed'], secret: 's' });
    await user.post(`/webhooks/${webhook.id}/test`);
    expect(receiver.requests.at(-1).headers.authorization).toBe(`Basic ${btoa(credentials)}`);
  }
});
