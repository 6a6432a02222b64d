import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { INVITE, message, texts, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const APPROVE = { decision: 'approve' };
const listed = async (user, query = '') => (await user.get(`/approvals${query}`)).approvals;
const waitingFor = (user, count) =>
  eventually(async () => {
    const approvals = await listed(user);
    return approvals.length === count && approvals;
  });
const successorOf = (user, { id }) =>
  eventually(async () => (await listed(user)).find((approval) => approval.id !== id));
const statusOfApproving = async (user, { id }, body) =>
  (await user.send('POST', `/approvals/${id}`, { ...APPROVE, ...body })).status;
const setPaused = (user, paused) => user.patch(`/accounts/${user.userId}`, { paused });
const sent = (user, count) =>
  eventually(async () => {
    const all = await texts(user);
    return all.length === count && all;
  });

describe.concurrent("an agent's draft", () => {
  async function drafted() {
    const user = await system.account();
    const [person] = await user.friends(1);
    const write = (text) => user.world.message({ member: person.memberId, text });
    await write('What does it cost?');
    await user.sync();
    const agent = user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
    const [{ id: conversationId }] = (await user.get('/conversations')).conversations;
    const { action } = await agent.post('/send', { conversationId, message: 'It is 100' });
    return { user, agent, person, action, write, conversationId };
  }

  test('is shown again, with the new message, once the person has written', async () => {
    const { user, agent, action, write } = await drafted();
    await write('Never mind');
    await user.sync();
    expect(await statusOfApproving(user, action)).toBe(409);
    const [again] = await listed(user);
    expect(again).toMatchObject({ text: 'It is 100', createdBy: action.createdBy, hasNewMessages: true });
    expect(again.conversation.messages.map(({ text }) => text)).toEqual(['What does it cost?', 'Never mind']);
    expect((await agent.get(`/actions/${action.id}`)).action.result).toEqual({ replacedBy: again.id });
    await user.post(`/approvals/${again.id}`, APPROVE);
    expect(await sent(user, 1)).toEqual(['It is 100']);
  });

  test('that is approved does not leave after a message that only the last look finds', async () => {
    const { user, agent, action, write } = await drafted();
    await write('Never mind');
    await user.post(`/approvals/${action.id}`, { ...APPROVE, text: 'For you, 90' });
    expect(await successorOf(user, action)).toMatchObject({ text: 'For you, 90' });
    await agent.post(`/actions/${action.id}/cancel`);
    expect([await listed(user), await texts(user)]).toEqual([[], []]);
  });

  test('to an address is not sent either, once their profile shows whose conversation has gone on', async () => {
    const { user, agent, person, action: other, write } = await drafted();
    await agent.post(`/actions/${other.id}/cancel`);
    const { action } = await agent.post('/send', { profileUrl: url(person), message: 'Or 90' });
    await write('Never mind');
    await user.sync();
    await statusOfApproving(user, action);
    const again = await successorOf(user, action);
    expect([again.conversation.messages.at(-1).text, await texts(user)]).toEqual(['Never mind', []]);
    await user.post(`/approvals/${again.id}`, APPROVE);
    expect(await sent(user, 1)).toEqual(['Or 90']);
  });

  test("is asked for again after a colleague's answer, but not after another approved draft", async () => {
    const { user, agent, person, action, conversationId } = await drafted();
    const second = (await agent.post('/send', { profileUrl: person.memberId, message: 'Or 90' })).action;
    await user.post(`/approvals/${action.id}`, APPROVE);
    await user.ended(action.jobId);
    expect(await listed(user)).toMatchObject([{ id: second.id }]);
    await user.post('/send', { conversationId, message: 'It is free' });
    await successorOf(user, second);
    expect(await statusOfApproving(user, second)).toBe(409);
  });
});

describe.concurrent("an approver's own words", () => {
  test('are kept when the sender changes, also if the template names the sender and the old one is deleted', async () => {
    const user = await system.account();
    const other = await system.account({ of: user, userId: 'other' });
    const [person] = await user.strangers(1);
    const steps = [{ type: 'invite', note: 'Hi from {{senderName}}' }];
    const campaign = await user.outreach([person], steps, { approval: true, senders: ['main', 'other'] });
    const [first] = await waitingFor(user, 1);
    await user.post('/writes/hold');
    await user.post(`/approvals/${first.id}`, { ...APPROVE, text: 'My own words' });
    await user.send('DELETE', '/accounts/main');
    const again = await successorOf(other, first);
    expect(again).toMatchObject({ text: 'My own words', isRewritten: true, sender: { userId: 'other' } });
    expect((await other.post(`${campaign.path}/preview`)).leads[0].texts[0].text).toBe('My own words');
    await other.post('/writes/release');
    await other.post(`/approvals/${again.id}`, APPROVE);
    expect(await sent(other, 1)).toEqual(['My own words']);
  });

  test('are kept over a retry, and so is a note that they cleared', async () => {
    const user = await system.account();
    const people = await user.strangers(2);
    const campaign = await user.outreach(people, [INVITE], { approval: true, keepOpen: true });
    const asked = await waitingFor(user, 2);
    await setPaused(user, true);
    for (const [index, text] of ['My own words', ' '].entries()) {
      await user.post(`/approvals/${asked[index].id}`, { ...APPROVE, text });
      await user.post(`/actions/${asked[index].id}/cancel`);
    }
    await setPaused(user, false);
    for (const person of people) {
      await campaign.lead(person, 'stopped');
      await user.post(`${campaign.path}/leads/${person.memberId}/retry`);
    }
    const again = await waitingFor(user, 2);
    await user.post('/approvals', { ...APPROVE, ids: again.map(({ id }) => id) });
    expect(new Set(await sent(user, 2))).toEqual(new Set(['My own words', null]));
  });
});

describe.concurrent('the queue', () => {
  test('names the sender, campaign and step, can be filtered, and says what a bulk decision left out', async () => {
    const user = await system.account();
    await system.account({ of: user, userId: 'other' });
    const campaign = await user.outreach(await user.friends(2), [INVITE, message('Hi')], { approval: true });
    const [newer, older] = await waitingFor(user, 2);
    expect(await user.get('/approvals?order=asc&limit=1&type=send&userId=main')).toMatchObject({
      total: 2,
      approvals: [
        {
          id: older.id,
          sender: { userId: 'main' },
          campaign: { id: campaign.id, name: 'Outreach' },
          stepPosition: '2',
        },
      ],
    });
    for (const query of ['?type=connect', '?userId=other']) expect(await listed(user, query)).toEqual([]);
    for (const text of ['', null]) expect(await statusOfApproving(user, older, { text })).toBe(400);
    await user.post(`/approvals/${older.id}`, { decision: 'reject' });
    expect(await user.post('/approvals', { ...APPROVE, ids: [older.id, newer.id] })).toMatchObject({
      decided: 1,
      skipped: [{ id: older.id, reason: expect.stringContaining('no longer waits') }],
    });
  });

  test('refuses a text for a lead whom the campaign may no longer write to, before the lead has noticed', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    await user.outreach([person], [message('Hi')], { approval: true });
    const [approval] = await waitingFor(user, 1);
    await system.sql(`update people set outcome = 'not_interested' where id = $1`, [
      approval.person.personId,
    ]);
    expect(await statusOfApproving(user, approval)).toBe(409);
  });
});

describe.concurrent('the preview', () => {
  const previewOf = async (user, rows, steps, more) => {
    const { list } = await user.post('/lists', rows.join('\n'));
    const body = { type: 'outreach', name: 'Previewed', listId: list.id, steps, ...more };
    return { ...(await user.post('/campaigns/preview', body)), body };
  };
  const textsOf = ({ leads }) => leads.map((lead) => lead.texts.map(({ text }) => text));

  test("shows each lead's sender, and says when that is not yet certain", async () => {
    const user = await system.account();
    await system.account({ of: user, userId: 'other' });
    const people = (await user.strangers(8)).map(url);
    const steps = [{ type: 'invite', note: 'From {{senderName}}' }];
    const { leads, body } = await previewOf(user, people, steps, { senders: ['main', 'other'] });
    expect(leads.map(({ sender }) => sender.isCertain)).toEqual([...Array(6).fill(true), false, false]);
    const { campaign } = await user.post('/campaigns', { ...body, approval: true });
    const asked = await waitingFor(user, 8);
    for (const { personId, sender, texts } of leads.slice(0, 6))
      expect(asked.find(({ person }) => person.personId === personId)).toMatchObject({
        text: texts[0].text,
        sender: { userId: sender.userId },
      });
    await user.post(`/campaigns/${campaign.id}/cancel`);
  });

  test('shows only what each lead can get, and under which condition', async () => {
    const user = await system.account();
    const people = [...(await user.friends(1)), ...(await user.strangers(1))];
    for (const { publicId } of people) await user.get(`/profile/${publicId}`);
    const branch = { type: 'branch', if: 'accepted', within: '7d' };
    const steps = [
      { type: 'invite', note: 'Note' },
      { ...branch, onTrue: [message('Yes')], onFalse: [{ type: 'inmail', text: 'No' }] },
    ];
    const invited = await previewOf(user, people.map(url), steps);
    expect(textsOf(invited)).toEqual([['Yes'], ['Note', 'Yes', 'No']]);
    expect(invited.leads[1].texts.map(({ onlyIf }) => onlyIf)).toEqual([
      [],
      ['they accept within 7 days'],
      ['they do not accept within 7 days'],
    ]);
    expect(invited.warnings.map(({ reason }) => reason)).not.toContain('no_invitation');

    const uninvited = await previewOf(user, people.map(url), [message('Hi')]);
    expect(textsOf(uninvited)).toEqual([['Hi'], []]);
    expect(uninvited).toMatchObject({
      skipped: { not_connected: 1 },
      warnings: [{ reason: 'no_invitation' }],
    });
    const guarded = [{ type: 'branch', if: 'connected', onTrue: [message('Hi')] }];
    expect((await previewOf(user, people.map(url), guarded)).warnings).toEqual([]);
  });

  test('tries a correction without storing it', async () => {
    const user = await system.account();
    const [person, other] = await user.friends(2);
    const file = `URL,Topic\n${url(person)},\n${url(other)},tea`;
    const campaign = await user.outreach(file, [message('On {{topic}}')], { approval: true });
    const { personId } = await campaign.lead(person, 'held');
    const corrections = [{ personId, fields: { topic: 'maps' } }];
    const preview = await user.post(`${campaign.path}/preview`, { corrections });
    expect(textsOf(preview)).toEqual([['On maps'], ['On tea']]);
    expect((await user.get(`/lists/${campaign.listId}/leads`)).leads[0].fields).toEqual({});
  });
});
