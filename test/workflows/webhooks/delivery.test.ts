import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../../core/time.js';
import { eventually } from '../../support/eventually.js';
import { ownSystem } from '../../support/system.js';

async function failingEndpoint(respond) {
  const system = await ownSystem({ skipTime: true });
  const user = await system.account();
  const receiver = await user.listen(['action_post_completed'], respond);
  await user.post('/post', { text: 'News' });
  const delivery = async () =>
    (await user.get(`/webhooks/deliveries?webhookId=${receiver.id}`)).deliveries.at(-1);
  await eventually(async () => (await delivery()).attempts > 0);
  return { system, user, receiver, delivery };
}

test('an endpoint that fails for three days is disabled, visibly, and gets the event once it is enabled', async () => {
  let isUp = false;
  const { system, user, receiver } = await failingEndpoint(() => (isUp ? {} : { status: 503, body: 'Down' }));
  await system.sleep(4 * DAY);
  const [held, { id, status, log }] = (await user.get('/webhooks/deliveries')).deliveries;
  expect([status, log.length, held.status]).toEqual(['failed', 11, 'held']);
  expect((Date.parse(log.at(-1).at) - Date.parse(log[0].at)) / DAY).toSatisfy(
    (days) => days > 2.3 && days < 3.7,
  );
  expect((await user.get('/webhooks')).webhooks).toMatchObject([
    { active: false, disabledReason: expect.stringContaining('HTTP 503') },
  ]);
  expect(await user.events('webhook_disabled')).toMatchObject([{ webhookId: receiver.id }]);

  isUp = true;
  expect((await user.send('POST', `/webhooks/deliveries/${id}/replay`)).status).toBe(409);
  await user.patch(`/webhooks/${receiver.id}`, { active: true });
  await eventually(() => receiver.requests.length === 12);
  await eventually(async () => (await user.get('/webhooks/deliveries?status=delivered')).deliveries[0]);
  expect((await user.post(`/webhooks/deliveries/${id}/replay`)).delivery.status).toBe('delivered');
  expect(new Set(receiver.requests.map(({ raw }) => raw)).size).toBe(1);
});

test('Retry-After is heeded', async () => {
  const { system, delivery } = await failingEndpoint((_request, number) =>
    number === 1 ? { status: 429, headers: { 'retry-after': '3600' } } : {},
  );
  await system.sleep(2 * HOUR);
  const { status, log } = await delivery();
  expect(status).toBe('delivered');
  expect(Date.parse(log[1].at) - Date.parse(log[0].at)).toBeGreaterThanOrEqual(HOUR);
});
