import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { texts } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const REFUSAL = { operation: 'send_message', effect: { type: 'status', status: 400 } };

/** An account with one conversation, in which the other person has had the last word. */
async function withThread(options) {
  const user = await system.account(options);
  const [person] = await user.friends(1);
  await user.world.message({ member: person.memberId, text: 'Tell me more' });
  await user.sync();
  const [{ id }] = (await user.get('/conversations')).conversations;
  return {
    user,
    person,
    id,
    reply: async (message, as = user) =>
      (await as.send('POST', '/send', { conversationId: id, message })).data.action,
    pending: async () => (await user.get(`/conversations/${id}/messages`)).pending,
    needs: async () => (await user.get('/attention')).items.map(({ kind }) => kind),
  };
}

describe.concurrent('a reply is in its thread until it has gone', () => {
  test('while it is queued or awaits approval, however it was addressed', async () => {
    const { user, person, reply, pending } = await withThread();
    const agent = user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
    await user.patch('/accounts/main', { paused: true });
    await reply('First');
    const { action } = await user.post('/send', { profileUrl: person.memberId, message: 'Second' });
    await reply('A draft', agent);
    expect(await pending()).toMatchObject([
      { text: 'First', status: 'queued', waiting: { reason: 'account_paused' } },
      { text: 'Second', status: 'queued' },
      { text: 'A draft', status: 'awaiting_approval' },
    ]);
    expect((await user.get('/conversations?unsent=true')).conversations).toMatchObject([{ unsent: true }]);

    await user.post(`/actions/${action.id}/cancel`);
    await user.patch('/accounts/main', { paused: false });
    await eventually(async () => (await pending()).length === 1);
    expect(await pending()).toMatchObject([{ text: 'A draft' }]);
    expect(await texts(user)).toEqual(['First']);
  });

  test('but not twice, when a colleague queues the same words, and a draft of them is no reason to drop a reply', async () => {
    const { user, id, reply, pending } = await withThread();
    const keyOf = async (scope) => user.withKey((await user.post('/keys', { scope })).apiKey);
    await user.patch('/accounts/main', { paused: true });
    await reply('Thanks', await keyOf('write_with_approval'));
    const body = { conversationId: id, message: 'Thanks', unlessPending: true };
    const both = [user, await keyOf('write')].map((key) => key.post('/send', body));
    const [first, second] = await Promise.all(both);
    expect(second.action.id).toBe(first.action.id);
    expect(await pending()).toMatchObject([{ status: 'awaiting_approval' }, { status: 'queued' }]);
  });

  test('and says at once that a ban has stopped it, also on a paused account', async () => {
    const { user, person, reply, pending, needs } = await withThread();
    const [other] = await user
      .friends(2)
      .then((friends) => friends.filter(({ memberId }) => memberId !== person.memberId));
    await user.patch('/accounts/main', { paused: true });
    await reply('Too late');
    const { action } = await user.post('/send', { profileUrl: other.memberId, message: 'Welcome' });
    await user.post('/do-not-contact', { people: [person.memberId] });
    expect(await pending()).toMatchObject([
      { status: 'skipped', waiting: null, error: { code: 'do_not_contact' } },
    ]);
    expect((await user.get(`/actions/${action.id}`)).action.status).toBe('queued');
    await user.post('/imports/do-not-contact', `profileUrl\nhttps://www.linkedin.com/in/${other.memberId}`);
    expect((await user.get(`/actions/${action.id}`)).action.status).toBe('skipped');
    await eventually(async () => !(await needs()).includes('account_paused'));
  });

  test('and replies that waited together go in the order in which they were written', async () => {
    const { user, person, reply, pending } = await withThread();
    await user.patch('/accounts/main', { paused: true });
    for (const text of ['One', 'Two']) await reply(text);
    const dropped = await reply('Dropped');
    await user.post('/send', { profileUrl: person.memberId, message: 'Three' });
    for (const text of ['Four', 'Five']) await reply(text);
    await user.post(`/actions/${dropped.id}/cancel`);
    await user.patch('/accounts/main', { paused: false });
    await eventually(async () => (await pending()).length === 0);
    expect(await texts(user)).toEqual(['One', 'Two', 'Three', 'Four', 'Five']);
  });

  test('after it has failed, and two retries at once send it once', async () => {
    const { user, reply, pending, needs } = await withThread();
    await user.fault(REFUSAL);
    const { id } = await reply('Gladly');
    expect(await pending()).toMatchObject([{ id, status: 'failed', error: { message: expect.any(String) } }]);
    expect(await needs()).toContain('reply_failed');

    const retries = await Promise.all([1, 2].map(() => user.send('POST', `/actions/${id}/retry`)));
    expect(retries.map(({ status }) => status).sort()).toEqual([200, 409]);
    expect([await pending(), await needs(), await texts(user)]).toEqual([[], [], ['Gladly']]);
  });

  test('unless it failed and was given up, or its words have gone since', async () => {
    const { user, person, reply, pending } = await withThread();
    await user.fault({ ...REFUSAL, times: 3 });
    const failed = [await reply('Given up'), await reply('Typed again'), await reply('Sent by hand')];
    expect(await pending()).toHaveLength(3);
    await user.post(`/actions/${failed[0].id}/cancel`);
    await reply('Typed again');
    await user.world.message({ member: person.memberId, text: 'Sent by hand', fromOwner: true });
    await user.sync();
    expect(await pending()).toEqual([]);
    for (const { id } of failed) expect((await user.send('POST', `/actions/${id}/retry`)).status).toBe(409);
    expect(await user.requests('send_message')).toHaveLength(4);
  });

  test('while it is unconfirmed, which only a settlement ends', async () => {
    const { user, reply, pending } = await withThread({ pace: ['fast', { confirmMinutes: 0.02 }] });
    await user.fault({ operation: 'send_message', effect: { type: 'reset' } });
    const { id } = await reply('Did it arrive?');
    await eventually(async () => (await pending())[0].status === 'unconfirmed');
    expect((await user.send('POST', `/actions/${id}/retry`)).status).toBe(409);
    await user.post(`/actions/${id}/settle`, { outcome: 'not_sent' });
    expect(await pending()).toEqual([]);
  });
});

describe.concurrent('a conversation', () => {
  test('does not wait for an answer while its person works at a banned company', async () => {
    const { user, person, id, needs } = await withThread();
    const { positions } = (await user.get(`/profile/${person.memberId}`)).profile;
    const waiting = async () => [
      (await user.get(`/conversations/${id}`)).conversation.unanswered,
      (await user.get('/conversations?unanswered=true')).conversations.length,
      (await user.get('/conversations?unanswered=false')).conversations.length,
      await needs(),
    ];
    await user.post('/do-not-contact', { companies: [positions.find(({ current }) => current).companyName] });
    expect(await waiting()).toEqual([false, 0, 1, []]);
    await user.delete(`/do-not-contact/${(await user.get('/do-not-contact')).entries[0].id}`);
    expect(await waiting()).toEqual([true, 1, 0, ['unanswered']]);
  });

  test('that was dismissed can be found again, until they write', async () => {
    const { user, person, id } = await withThread();
    const dismissed = async () => (await user.get('/conversations?dismissed=true')).conversations;
    await user.patch(`/conversations/${id}`, { dismissed: true });
    expect(await dismissed()).toMatchObject([{ id, dismissed: true, unanswered: false }]);
    await user.world.message({ member: person.memberId, text: 'Hello?' });
    await user.sync();
    expect(await dismissed()).toEqual([]);
  });
});
