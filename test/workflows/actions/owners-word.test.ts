import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { message, texts, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const QUICK_LOOKS = ['fast', { confirmMinutes: 0.02 }];

const actionOf = async (user, { id }) => (await user.get(`/actions/${id}`)).action;
const listed = (user, status, count) =>
  eventually(async () => {
    const { actions } = await user.get(`/actions?status=${status}`);
    return actions.length === count && actions.sort((one, other) => one.text.localeCompare(other.text));
  });
const APPROVE = { decision: 'approve' };
const upload = async (user, name, bytes) =>
  (await user.post(`/attachments?name=${name}`, bytes)).attachment.id;
const setPaused = (user, paused) => user.patch(`/accounts/${user.userId}`, { paused });
const keyOf = async (user, scope) => user.withKey((await user.post('/keys', { scope })).apiKey);

describe.concurrent('a message that may have arrived', () => {
  test('is not sent again when LinkedIn shows it late, and the sync that finds it lets the lead go on', async () => {
    const user = await system.account({ pace: QUICK_LOOKS, behaviour: { lagSeconds: 20 } });
    const [person, other] = await user.friends(2);
    await user.fault({ operation: 'send_message', effect: { type: 'lose_answer' } });
    const campaign = await user.outreach([person], [message('First'), message('Second')]);
    await campaign.lead(person, 'unconfirmed');
    await user.world.behave({ lagSeconds: 0 });
    // The inbox has read past the time of the hidden message before that shows.
    await user.world.message({ member: other.memberId, text: 'Something newer' });
    await user.sync();
    await eventually(async () => (await user.world.threads()).length === 2);
    await user.sync();
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 1 });
    expect(await texts(user)).toEqual(['First', 'Second']);
    expect(await user.events('action_send_completed')).toHaveLength(2);
  });

  test('goes again only when the owner says so, for many at once', async () => {
    const user = await system.account({ pace: QUICK_LOOKS });
    const agent = await keyOf(user, 'write_with_approval');
    const people = await user.friends(3);
    await user.fault({ operation: 'send_message', times: 3, effect: { type: 'reset' } });
    await Promise.all(
      people.map((person, index) =>
        user.post('/send', { profileUrl: person.memberId, message: `No. ${index}` }),
      ),
    );
    const [dropped, ...others] = await listed(user, 'unconfirmed', 3);
    expect(await user.get('/attention')).toMatchObject({ items: [{ kind: 'unconfirmed', count: 3 }] });
    const repeat = await user.post('/send', { profileUrl: people[0].memberId, message: 'No. 0' });
    expect(repeat.action.id).toBe(dropped.id);
    const again = { outcome: 'retry', ids: others.map(({ id }) => id) };
    expect((await agent.send('POST', '/actions/settle', again)).status).toBe(403);
    expect(await user.requests('send_message')).toHaveLength(3);

    expect(await user.post('/actions/settle', again)).toMatchObject({ settled: 2, skipped: [] });
    expect(await user.post('/actions/settle', again)).toMatchObject({
      settled: 0,
      skipped: again.ids.map(() => ({})),
    });
    await user.post('/actions/settle', { outcome: 'not_sent', ids: [dropped.id] });
    await listed(user, 'completed', 2);
    expect((await texts(user)).sort()).toEqual(['No. 1', 'No. 2']);
    expect((await actionOf(user, dropped)).status).toBe('failed');
  });
});

test.concurrent('an unconfirmed invitation is settled when the list of sent invitations shows it', async () => {
  const user = await system.account({ pace: ['fast', { confirmMinutes: 60 }], behaviour: { lagSeconds: 8 } });
  const [{ memberId }] = await user.strangers(1);
  await user.fault({ operation: 'invite', effect: { type: 'lose_answer' } });
  const { action } = await user.post('/connect', { profileUrl: memberId });
  await user.post(`/jobs/${action.jobId}/cancel`);
  await eventually(async () => (await user.get('/invitations?direction=sent')).invitations.length === 1);
  expect((await actionOf(user, action)).status).toBe('completed');
});

describe.concurrent('a repeat with no idempotency key', () => {
  test('gets the message that waits, under any id of its recipient and with copies of its files', async () => {
    const user = await system.account();
    const [person, other] = await user.friends(2);
    const first = { profileUrl: url(person), message: 'Hello' };
    const { conversationId } = (await user.post('/send', first)).action;
    await setPaused(user, true);
    const attachments = [await upload(user, 'a.txt', 'Plan')];
    const body = { ...first, attachments };
    const idOf = async (change, by = user, headers) =>
      (await by.post('/send', { ...body, ...change }, headers)).action.id;

    const repeats = await Promise.all([
      idOf(),
      idOf(),
      idOf({ profileUrl: person.memberId }),
      idOf({ profileUrl: undefined, conversationId }),
      idOf({ attachments: [await upload(user, 'copy.txt', 'Plan')] }),
    ]);
    expect(new Set(repeats).size).toBe(1);
    const others = [
      await idOf({ message: 'Hello!' }),
      await idOf({ profileUrl: url(other) }),
      await idOf({ attachments: [await upload(user, 'a.txt', 'Other plan')] }),
      await idOf({ attachments: [] }),
      await idOf({}, await keyOf(user, 'write')),
      await idOf({}, user, { 'idempotency-key': 'meant-twice' }),
    ];
    expect(new Set([repeats[0], ...others]).size).toBe(7);
    await setPaused(user, false);
    await listed(user, 'completed', 8);
    expect(await texts(user)).toHaveLength(8);
  });

  test("gets an agent's invitation, InMail, comment or post, also after a rewrite and a new key", async () => {
    const user = await system.account();
    const { key, apiKey } = await user.post('/keys', { scope: 'write_with_approval' });
    const [{ memberId: profileUrl }] = await user.strangers(1);
    await setPaused(user, true);
    const requests = [
      ['/connect', { profileUrl, message: 'Hi' }],
      ['/inmail', { profileUrl, message: 'Hi', subject: 'One' }],
      ['/inmail', { profileUrl, message: 'Hi', subject: 'Two' }],
      ['/comment', { postUrl: 'urn:li:activity:7100000000000000002', text: 'Hi' }],
      ['/comment', { postUrl: 'urn:li:activity:7100000000000000003', text: 'Hi' }],
      ['/post', { text: 'Hi' }],
    ];
    const idsBy = (secret) =>
      Promise.all(
        requests.map(async ([path, body]) => (await user.withKey(secret).post(path, body)).action.id),
      );
    const ids = await idsBy(apiKey);
    expect(new Set(ids).size).toBe(requests.length);
    await user.post(`/approvals/${ids[0]}`, { ...APPROVE, text: 'Good day' });
    expect(await idsBy((await user.post(`/keys/${key.id}/rotate`)).apiKey)).toEqual(ids);
  });
});
