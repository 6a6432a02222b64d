import { describe, expect, test } from 'vitest';
import { deleteOldEvents } from '../../../core/retention/store/bookkeeping.js';
import { DAY } from '../../../core/time.js';
import { client } from '../../support/client.js';
import { emitBurst } from '../../support/deliveries.js';
import { eventually } from '../../support/eventually.js';
import { startReceiver } from '../../support/servers.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

/** A webhook, and a way to cause its events that needs no workflow. */
async function subscribed(respond) {
  const user = await system.account();
  const receiver = await user.listen(['person_updated'], respond);
  const [{ publicId }] = await system.people(1);
  await user.post('/lists', `https://www.linkedin.com/in/${publicId}`);
  const path = `/webhooks/${receiver.id}`;
  return {
    user,
    receiver,
    change: async (body) => (await user.patch(path, body)).webhook,
    webhook: async () => (await user.get('/webhooks')).webhooks[0],
    emit: (note) => user.patch(`/people/${publicId}`, { note }),
    notes: () => receiver.requests.map(({ body }) => body.data.note),
  };
}

describe('a disabled webhook', () => {
  test('gets each event once when it is enabled again, however many and however old', async () => {
    const { user, change, webhook, emit, notes } = await subscribed();
    await change({ active: false });
    const sent = Array.from({ length: 25 }, (_, index) => `Note ${index}`);
    for (const note of sent) await emit(note);
    await deleteOldEvents(system.store.db, (await user.get('/tenant')).tenant.id, new Date(Date.now() + DAY));
    expect([(await webhook()).heldEvents, notes()]).toEqual([25, []]);

    await Promise.all([change({ active: true }), change({ active: true })]);
    await eventually(
      async () => (await user.get('/webhooks/deliveries?status=delivered')).deliveries.length === 25,
    );
    expect(notes().sort()).toEqual(sent.sort());
    expect((await webhook()).heldEvents).toBe(0);
  });

  test('keeps the event that was refused with 410, and one that was being retried', async () => {
    let status = 500;
    const { change, webhook, emit, notes, receiver } = await subscribed(() => ({
      status,
      headers: { 'retry-after': '3600' },
    }));
    await emit('Retried');
    await eventually(async () => (await webhook()).failingSince);
    status = 410;
    await emit('Refused');
    await eventually(async () => !(await webhook()).active);
    await emit('Later');

    status = 200;
    receiver.requests.length = 0;
    await change({ active: true });
    await eventually(() => notes().length >= 3);
    expect(notes().sort()).toEqual(['Later', 'Refused', 'Retried']);
  });

  test('does not get the events that its owner discards', async () => {
    const { user, change, emit, notes } = await subscribed();
    await change({ active: false });
    await emit('Old');
    expect(await change({ active: true, discardHeldEvents: true })).toMatchObject({ heldEvents: 0 });
    await emit('New');
    await eventually(() => notes().length > 0);
    expect([notes(), (await user.get('/webhooks/deliveries')).deliveries.length]).toEqual([['New'], 1]);
    expect(await user.events('person_updated')).toHaveLength(2);
  });
});

describe('registering a webhook again', () => {
  const events = ['job_failed', 'job_completed'];
  const register = async (user, body, headers) =>
    (await user.post('/webhooks', { events, secret: 's', ...body }, headers)).webhook;

  test('returns the existing one, also for calls at once, in another order or with an idempotency key', async () => {
    const user = await system.tenant();
    const { url } = await startReceiver();
    const keyed = () => register(user, { url }, { 'idempotency-key': 'again' });
    const webhooks = [
      ...(await Promise.all([1, 2, 3].map(() => register(user, { url })))),
      await register(user, { url: url.replace('http', 'HTTP'), events: events.toReversed() }),
      await keyed(),
      await keyed(),
    ];
    expect(new Set(webhooks.map(({ id }) => id)).size).toBe(1);

    for (const other of [{ secret: 'other' }, { events: ['job_failed'] }, { url: `${url}/other` }])
      await register(user, { url, ...other });
    expect((await user.get('/webhooks')).webhooks).toHaveLength(4);
    expect((await register(await system.tenant(), { url })).id).not.toBe(webhooks[0].id);
  });

  test('posts each event once, though two API processes get it at once and in different spellings', async () => {
    const user = await system.tenant();
    const second = client((await system.anotherApi()).url, user.key);
    const { url, requests } = await startReceiver();
    const spellings = [
      { url },
      { url: `${url}#again`, name: 'Again' },
      { url: url.replace('/hook', '/x/../hook'), events: [...events.toReversed(), ...events] },
      { url, format: 'json' },
    ];
    const webhooks = await Promise.all(
      spellings.flatMap((body, index) => [
        register(user, body),
        register(second, body, { 'idempotency-key': `spelling-${index}` }),
      ]),
    );
    expect(new Set(webhooks.map(({ id }) => id)).size).toBe(1);
    await emitBurst(system, user, 1);
    await eventually(() => requests.length > 0);
    expect((await user.get('/webhooks/deliveries')).deliveries).toHaveLength(1);
  });

  test('makes a secret only for the first, if Andante is to make it', async () => {
    const user = await system.tenant();
    const body = { url: (await startReceiver()).url, events, generateSecret: true };
    const [first, second] = [await user.post('/webhooks', body), await user.post('/webhooks', body)];
    expect(first.newSecret).toMatch(/^whsec_/);
    expect(second).toMatchObject({ webhook: first.webhook, newSecret: null });
  });

  test('enables one that Andante disabled, and not one that its owner did', async () => {
    const user = await system.tenant();
    const { url } = await startReceiver(() => ({ status: 410 }));
    const { id } = await register(user, { url });
    await user.post(`/webhooks/${id}/test`);
    expect(await register(user, { url })).toMatchObject({ id, active: true, disabledReason: null });
    await user.patch(`/webhooks/${id}`, { active: false });
    expect(await register(user, { url })).toMatchObject({ id, active: false });
  });
});
