import { expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { startReceiver } from '../../support/servers.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function subscribe(user, url, { events = ['job_failed'], format = 'slack' } = {}) {
  return (await user.post('/webhooks', { url, events, format, secret: 's' })).webhook.id;
}

test("Slack's word that a hook is gone disables it, and its word about one message does not", async () => {
  const answers = [
    ...['no_service', 'no_service_id', 'no_active_hooks', 'no_team', 'channel_not_found'].map((word) => [
      404,
      word,
    ]),
    ...['invalid_token', 'team_disabled', 'action_prohibited'].map((word) => [403, word]),
    [410, 'channel_is_archived'],
  ];
  const user = await system.tenant();
  async function after(status, body, format) {
    const id = await subscribe(user, (await startReceiver(() => ({ status, body }))).url, { format });
    expect((await user.post(`/webhooks/${id}/test`)).delivery.status).toBe('failed');
    return (await user.get('/webhooks')).webhooks.find((webhook) => webhook.id === id);
  }
  await Promise.all(
    answers.map(async ([status, word]) =>
      expect(await after(status, word)).toMatchObject({
        active: false,
        disabledReason: expect.stringContaining(word),
      }),
    ),
  );
  expect((await after(404, '{"ok":false,"error":"no_team"}')).active).toBe(false);
  expect((await after(400, 'invalid_payload')).active).toBe(true);
  expect((await after(403, 'invalid_token', 'json')).active).toBe(true);
  expect((await user.get('/events?event=webhook_disabled')).events).toHaveLength(answers.length + 1);
});

test('a hook gets one post a second, from two workers and two subscriptions, and a workflow flat text', async () => {
  await system.anotherWorker();
  const user = await system.account();
  const [hook, workflow] = [await startReceiver(), await startReceiver()];
  const events = ['connection_received'];
  for (const url of [hook.url, workflow.url.replace('/hook', '/triggers/T01/123/abc')])
    await subscribe(user, url, { events });
  await subscribe(user, hook.url, { events: [...events, 'post_liked'] });
  const strangers = await user.strangers(3);
  for (const { memberId } of strangers) await user.world.invite({ member: memberId, note: 'Hi <!channel>' });
  await user.sync();
  await eventually(() => hook.requests.length === 6 && workflow.requests.length >= 2);

  // From the first event, since a busy machine may delay any one's arrival.
  const { deliveries } = await user.get('/webhooks/deliveries');
  const begun = Math.min(...deliveries.map(({ createdAt }) => Date.parse(createdAt)));
  for (const [index, { at }] of hook.requests.entries())
    expect(at - begun).toBeGreaterThanOrEqual(index * 1000);
  expect(workflow.requests[1].at - begun).toBeGreaterThanOrEqual(6000);
  expect(deliveries.filter(({ attempts }) => attempts > 1)).toEqual([]);

  const { body } = workflow.requests[0];
  expect(body).toMatchObject({
    event: 'connection_received',
    title: 'Connection received',
    detail: 'Hi ‹!channel›',
    userId: 'main',
  });
  expect(new Set(Object.values(body).map((value) => typeof value))).toEqual(new Set(['string']));
});
