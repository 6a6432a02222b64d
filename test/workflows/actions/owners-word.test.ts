import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { INVITE, message, texts, url } from '../../support/steps.js';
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
const approvals = (user, count) => listed(user, 'awaiting_approval', count);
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

describe.concurrent('an edit', () => {
  /** Two leads whose texts are approved and cannot leave. */
  async function approved(steps, rewrite) {
    const user = await system.account();
    const people = await user.friends(2);
    const file = `URL,Price\n${url(people[0])},100\n${url(people[1])},110`;
    const campaign = await user.outreach(file, steps, { approval: true });
    const asked = await approvals(user, 2);
    await setPaused(user, true);
    if (rewrite) await user.post(`/approvals/${asked[0].id}`, { ...APPROVE, text: rewrite });
    await user.post('/approvals', { ...APPROVE, campaignId: campaign.id });
    const asksFor = (...wanted) =>
      eventually(async () => {
        const shown = (await user.get('/approvals')).approvals;
        return isDeepStrictEqual(shown.map(({ text }) => text).sort(), wanted) && shown;
      });
    async function finish() {
      await user.post('/approvals', { ...APPROVE, campaignId: campaign.id });
      await setPaused(user, false);
      await user.ended(campaign.id);
      return (await texts(user)).sort();
    }
    return { user, people, campaign, asked, asksFor, finish };
  }
  const PRICE = message('It is {{price}}');
  const IN_EUROS = message('It is {{price}} euros');

  test('asks again for the approved texts that it changes, and says how many beforehand', async () => {
    const { user, campaign, asked, asksFor, finish } = await approved([PRICE]);
    const edit = { steps: [message('It is {{price}}{% if price == "100" %} euros{% endif %}')] };
    expect((await user.post(`${campaign.path}/preview`, edit)).touches.approved).toBe(1);
    expect((await user.patch(campaign.path, edit)).touches.approved).toBe(1);
    await asksFor('It is 100 euros');
    expect((await actionOf(user, asked[1])).status).toBe('queued');
    expect(await finish()).toEqual(['It is 100 euros', 'It is 110']);
  });

  test('with `keepApproved` lets them go, until something else changes', async () => {
    const { user, people, campaign, asksFor, finish } = await approved([PRICE]);
    await user.patch(campaign.path, { steps: [IN_EUROS], keepApproved: true });
    await user.patch(campaign.path, { name: 'Renamed', steps: [IN_EUROS] });
    expect((await user.get('/approvals')).approvals).toEqual([]);
    await user.patch(`/lists/${campaign.listId}/leads/${people[1].memberId}`, { fields: { price: '200' } });
    await asksFor('It is 200 euros');
    expect(await finish()).toEqual(['It is 100', 'It is 200 euros']);
  });

  test("that changes only another step leaves an approver's own words alone", async () => {
    const { user, campaign, finish } = await approved([PRICE], 'For you, 90');
    expect((await user.patch(campaign.path, { steps: [PRICE, { type: 'end' }] })).touches.approved).toBe(0);
    expect(await finish()).toEqual(['For you, 90', 'It is 110']);
  });

  test("of a step's files asks again, also for a text that the approver rewrote", async () => {
    const { user, campaign, asksFor } = await approved([PRICE], 'For you, 90');
    const attachments = [await upload(user, 'terms.txt', 'Terms')];
    await user.patch(campaign.path, { steps: [{ ...PRICE, attachments }] });
    const [first] = await asksFor('For you, 90', 'It is 110');
    expect(first.attachments).toMatchObject([{ name: 'terms.txt' }]);
    await user.patch(campaign.path, { steps: [{ ...IN_EUROS, attachments }] });
    await asksFor('It is 100 euros', 'It is 110 euros');
  });

  test('of a paused campaign makes the old approval id answer 409 at once', async () => {
    const user = await system.account();
    const campaign = await user.outreach(await user.friends(1), [message('It is 100')], { approval: true });
    const [old] = await approvals(user, 1);
    await user.post(`${campaign.path}/pause`);
    await user.patch(campaign.path, { steps: [message('It is 200')] });
    for (const decision of ['approve', 'reject'])
      expect((await user.send('POST', `/approvals/${old.id}`, { decision })).status).toBe(409);
    const { id } = await eventually(async () =>
      (await user.get('/approvals')).approvals.find(({ text }) => text === 'It is 200'),
    );
    await user.post(`/approvals/${id}`, APPROVE);
    await user.post(`${campaign.path}/resume`);
    await user.ended(campaign.id);
    expect(await texts(user)).toEqual(['It is 200']);
  });

  test('that nobody is told of is still found, by the approval and by the write', async () => {
    const { user, campaign, asksFor, finish } = await approved([PRICE]);
    const reword = (text) =>
      system.sql(
        `update jobs set input = jsonb_set(input, '{steps,0,text}', to_jsonb($2::text)) where id = $1`,
        [campaign.id, text],
      );
    await reword('Now {{price}}');
    await setPaused(user, false);
    const [stale] = await approvals(user, 2);
    await reword('At last {{price}}');
    expect((await user.send('POST', `/approvals/${stale.id}`, APPROVE)).status).toBe(409);
    await asksFor('At last 100', 'Now 110');
    const { decided } = await user.post('/approvals', { ...APPROVE, campaignId: campaign.id });
    expect(decided).toBe(1);
    await asksFor('At last 110');
    expect(await finish()).toEqual(['At last 100', 'At last 110']);
  });
});

describe.concurrent("when LinkedIn's notes run out", () => {
  test('leads wait by default, at the cost of one refusal, and go on once LinkedIn takes a note again', async () => {
    const user = await system.account({ behaviour: { notesLeft: 0 } });
    const [other, ...people] = await user.strangers(3);
    const campaign = await user.outreach(people, [{ type: 'invite', note: 'Hi' }]);
    for (const person of people) await campaign.lead(person, 'note_limit');
    expect(await user.requests('invite')).toHaveLength(1);
    expect((await user.get('/attention')).items).toMatchObject([{ kind: 'note_limit', count: 2 }]);
    await user.world.behave({ notesLeft: 5 });
    await user.post('/connect', { profileUrl: other.memberId, message: 'Hi' });
    for (const person of people) await campaign.lead(person, 'acceptance');
    expect(await texts(user)).toEqual(['Hi', 'Hi', 'Hi']);
  });

  test('a waiting lead goes without its note once its step allows that', async () => {
    const user = await system.account({ behaviour: { notesLeft: 0 } });
    const [person] = await user.strangers(1);
    const campaign = await user.outreach([person], [{ ...INVITE, onNoteLimit: 'hold' }]);
    await campaign.lead(person, 'note_limit');
    await user.patch(campaign.path, { steps: [{ ...INVITE, onNoteLimit: 'send_without_note' }] });
    await campaign.lead(person, 'acceptance');
    expect(await texts(user)).toEqual([null]);
    expect((await user.get('/actions')).actions).toMatchObject([{ text: null, result: { withNote: false } }]);
  });

  test("an approved note is never dropped, be it a campaign's or an agent's", async () => {
    const user = await system.account({ behaviour: { notesLeft: 0 } });
    const [lead, other] = await user.strangers(2);
    const onNoteLimit = 'send_without_note';
    const campaign = await user.outreach([lead], [{ ...INVITE, onNoteLimit }], { approval: true });
    const agent = await keyOf(user, 'write_with_approval');
    const { action } = await agent.post('/connect', {
      profileUrl: other.memberId,
      message: 'Hi',
      onNoteLimit,
    });
    await user.post('/approvals', { ...APPROVE, ids: (await approvals(user, 2)).map(({ id }) => id) });
    await campaign.lead(lead, 'note_limit');
    await user.waitsFor(action.jobId, 'note_limit');
    expect(await texts(user)).toEqual([]);
  });

  test('the preview has warned a free account', async () => {
    const user = await system.account();
    const { list } = await user.post('/lists', url((await user.strangers(1))[0]));
    const warnings = async (step) =>
      (await user.post('/campaigns/preview', { type: 'outreach', listId: list.id, steps: [step] })).warnings;
    expect(await warnings(INVITE)).toMatchObject([{ reason: 'note_limit' }]);
    expect(await warnings({ type: 'invite' })).toEqual([]);
    await system.sql('update accounts set premium = true where member_id = $1', [user.memberId]);
    expect(await warnings(INVITE)).toEqual([]);
  });
});
