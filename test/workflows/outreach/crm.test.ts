import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyLeadEvent } from '../../../clients/typed/index.js';
import { eventually } from '../../support/eventually.js';
import { message, url, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const INVITE = { type: 'invite' };

async function openCampaign(user, steps, settings = {}) {
  const body = { type: 'outreach', name: 'CRM', keepOpen: true, steps, ...settings };
  const { campaign } = await user.post('/campaigns', body);
  const path = `/campaigns/${campaign.id}`;
  return {
    ...campaign,
    path,
    put: (lead) => user.put(`${path}/leads`, lead),
    refusal: async (lead) => (await user.send('PUT', `${path}/leads`, lead)).error,
    lead: (externalId, state) =>
      eventually(async () => {
        const { lead } = await user.get(`${path}/leads/${encodeURIComponent(`external:${externalId}`)}`);
        return [lead.status, lead.waiting?.reason].includes(state) && lead;
      }),
  };
}

const eventsOf = (user) => user.all('/events', 'events');
const kinds = async (user) => (await user.world.writes()).map(({ kind }) => kind);

describe.concurrent('putting a lead', () => {
  test('adds it once however often it is sent, updates it, and says who is skipped', async () => {
    const user = await system.account();
    const [person, banned, other] = await user.friends(3);
    await user.post('/do-not-contact', { people: [url(banned)] });
    const campaign = await openCampaign(user, [message('On {{topic}}: {{score}}')]);
    const lead = { profileUrl: url(person), externalId: 'crm/1', fields: { score: 7 } };
    const replies = await Promise.all([1, 2, 3, 4].map(() => campaign.put(lead)));
    expect(replies.filter(({ created }) => created)).toHaveLength(1);
    expect(replies[0].lead).toMatchObject({ externalId: 'crm/1', fields: { score: '7' }, reason: null });
    expect((await campaign.lead('crm/1', 'held')).lacks).toEqual(['topic']);

    expect((await campaign.put({ externalId: 'crm/1', fields: { topic: 'tea' } })).created).toBe(false);
    await campaign.lead('crm/1', 'completed');
    expect((await campaign.put(lead)).lead.status).toBe('completed');
    expect(await user.world.writes()).toMatchObject([{ to: person.memberId, text: 'On tea: 7' }]);
    expect(await campaign.put({ profileUrl: url(banned), externalId: 2 })).toMatchObject({
      created: true,
      lead: { externalId: '2', status: 'skipped', reason: 'do_not_contact' },
    });

    expect((await campaign.refusal({ ...lead, profileUrl: url(other) })).statusCode).toBe(409);
    expect((await campaign.refusal({ externalId: 'unknown' })).statusCode).toBe(400);
    const [header, row] = (await user.file(`/exports${campaign.path}`)).split('\r\n');
    expect(header).toMatch(/,externalId,score,topic$/);
    expect(row).toMatch(/,crm\/1,7,tea$/);
    expect(await user.file(`/exports/lists/${campaign.listId}`)).toContain('crm/1');

    await campaign.put({ profileUrl: url(person), externalId: null });
    expect((await user.send('GET', '/people/external:crm%2F1')).status).toBe(404);
  });

  test('uses the chosen sender, and keeps the one that has approached them', async () => {
    const user = await system.account();
    await system.account({ of: user, userId: 'second' });
    const [person] = await user.strangers(1);
    const campaign = await openCampaign(user, [INVITE], { senders: ['main', 'second'] });
    await campaign.put({ profileUrl: url(person), externalId: 'a', sender: 'second' });
    expect((await campaign.lead('a', 'acceptance')).sender).toBe('second');
    expect((await campaign.refusal({ externalId: 'a', sender: 'main' })).statusCode).toBe(409);
  });

  test("with an agent's key needs approval again for an approved text that it changes", async () => {
    const owner = await system.account();
    const agent = owner.withKey((await owner.post('/keys', { scope: 'write_with_approval' })).apiKey);
    const [person] = await owner.friends(1);
    const lead = { profileUrl: url(person), externalId: 'a', fields: { line: 'First' } };
    const unasked = await openCampaign(owner, [message('{{line}}')]);
    expect((await agent.send('PUT', `${unasked.path}/leads`, lead)).status).toBe(403);

    const campaign = await openCampaign(agent, [message('{{line}}')]);
    const approvalOf = (text) =>
      eventually(async () => (await owner.get('/approvals')).approvals.find((one) => one.text === text));
    await campaign.put(lead);
    const first = await approvalOf('First');
    await owner.post(`${campaign.path}/pause`);
    await owner.post(`/approvals/${first.id}`, { decision: 'approve' });
    await campaign.put({ ...lead, fields: { line: 'Second' } });
    await owner.post(`${campaign.path}/resume`);
    await approvalOf('Second');
    expect(await owner.world.writes()).toEqual([]);
  });

  test("with an agent's key cannot take an id from its person", async () => {
    const owner = await system.account();
    const agent = owner.withKey((await owner.post('/keys', { scope: 'write_with_approval' })).apiKey);
    const [person, other] = await owner.strangers(2);
    const campaign = await openCampaign(agent, [INVITE], { draft: true });
    await campaign.put({ profileUrl: url(person), externalId: 'a' });
    const refusal = await campaign.refusal({ profileUrl: url(person), externalId: null });
    expect(refusal?.statusCode).toBe(403);
    expect((await owner.get('/people/external:a')).person.externalIds).toEqual(['a']);
    expect((await campaign.put({ profileUrl: url(other), externalId: null })).created).toBe(true);
  });

  test("shows it among the person's leads while it is still queued", async () => {
    const user = await system.account();
    const colleague = await system.account({ of: user, userId: 'second' });
    const [person] = await user.strangers(1);
    const { id, put } = await openCampaign(user, [INVITE], { draft: true, senders: ['main'] });
    await put({ profileUrl: url(person), externalId: 'a' });
    const leadsFor = async (asker) => (await asker.get('/people/external:a/leads')).leads;
    expect(await leadsFor(user)).toMatchObject([
      { status: 'queued', externalId: 'a', campaign: { id, status: 'draft' } },
    ]);
    const limited = colleague.withKey((await user.post('/keys', { accounts: ['second'] })).apiKey);
    expect(await leadsFor(limited)).toEqual([]);
    await user.post('/people/external:a/stop');
    expect(await leadsFor(user)).toMatchObject([{ status: 'stopped', campaign: { id } }]);
  });

  test('keeps both ids when two leads turn out to be one person', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    const campaign = await openCampaign(user, [INVITE]);
    await user.post(`${campaign.path}/pause`);
    await campaign.put({ profileUrl: url(person), externalId: 'a' });
    await campaign.put({ profileUrl: person.memberId, externalId: 'b' });
    await user.post(`${campaign.path}/resume`);
    await eventually(async () => (await user.get('/people/external:a')).person.externalIds.length === 2);
    await campaign.lead('b', 'acceptance');
    expect(await kinds(user)).toEqual(['invitation']);
    await user.delete('/people/external:b');
    expect((await user.send('DELETE', '/people/external:a')).status).toBe(404);
    const events = await eventsOf(user);
    expect(events.filter(({ event }) => event === 'lead_deleted').length).toBeGreaterThan(0);
    expect(events.filter(({ data }) => data.externalId)).toEqual([]);
  });
});

describe.concurrent('a pending invitation', () => {
  test('is withdrawn at once if the person is stopped with `withdraw`', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    const [campaign, draft] = [
      await openCampaign(user, [INVITE]),
      await openCampaign(user, [INVITE], { draft: true }),
    ];
    await campaign.put({ profileUrl: url(person), externalId: 'a' });
    await campaign.lead('a', 'acceptance');
    expect((await draft.put({ externalId: 'a' })).lead).toMatchObject({
      status: 'queued',
      reason: 'in_other_campaign',
    });
    const { stopped, withdrawals } = await user.post('/people/external:a/stop', { withdraw: true });
    expect(stopped).toBe(2);
    await user.ended(withdrawals[0].jobId);
    expect(await user.post('/people/external:a/stop', { withdraw: true })).toMatchObject({
      stopped: 0,
      withdrawals: [],
    });
    expect(await kinds(user)).toEqual(['invitation', 'withdrawal']);
  });

  test.for(['stop', 'cancel'])('is withdrawn at `withdrawAfter` after a %s', async (how) => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    const campaign = await user.outreach([person], [INVITE]);
    const { invitedAt } = await campaign.lead(person, 'acceptance');
    // The hold keeps the lead from withdrawing the invitation itself, however late the stop comes.
    await user.post('/writes/hold');
    await user.patch(campaign.path, { withdrawAfter: '5s' });
    await user.post(
      how === 'stop' ? `${campaign.path}/leads/${person.memberId}/stop` : `${campaign.path}/cancel`,
    );
    await user.post('/writes/release');
    const withdrawal = await eventually(async () =>
      (await user.world.writes()).find(({ kind }) => kind === 'withdrawal'),
    );
    expect(withdrawal.at).toBeGreaterThanOrEqual(Date.parse(invitedAt) + 5000);
    const { data } = await eventually(async () =>
      (await eventsOf(user)).find(({ event }) => event === 'action_withdraw_completed'),
    );
    expect(data.campaignId).toBe(campaign.id);
  });
});

test("events tell each stage, and rebuild the lead's state in any order", async () => {
  const user = await system.account();
  const [person] = await user.strangers(1);
  const campaign = await openCampaign(user, [INVITE, message('On {{topic}}'), wait('1d'), message('Again')]);
  await campaign.put({ profileUrl: url(person), externalId: 'a' });
  await campaign.lead('a', 'acceptance');
  await user.post(`${campaign.path}/leads/external:a/pause`);
  await user.post(`${campaign.path}/leads/external:a/resume`);
  await user.world.connect({ member: person.memberId });
  await user.sync();
  await campaign.lead('a', 'held');
  await campaign.put({ externalId: 'a', fields: { topic: 'tea' } });
  await campaign.lead('a', 'delay');
  await user.world.message({ member: person.memberId, text: 'Yes' });
  await user.sync();
  const { leadId, revision, status, invitedAt, acceptedAt, repliedAt, endedAt } = await campaign.lead(
    'a',
    'replied',
  );

  const events = (await eventsOf(user)).filter(({ data }) => data.person);
  for (const { event, data } of events)
    expect(data, event).toMatchObject({
      campaignId: campaign.id,
      leadId,
      externalId: 'a',
      stepId: expect.any(String),
      fields: {},
    });
  expect(
    events.filter(({ event, data }) => data.revision && event !== 'lead_updated').map(({ event }) => event),
  ).toEqual(['lead_started', 'lead_paused', 'lead_resumed', 'lead_held', 'lead_resumed', 'lead_ended']);
  expect(events.map(({ event }) => event)).toContain('connection_accepted');
  expect(events.find(({ event }) => event === 'action_send_completed').data).toMatchObject({
    stepId: '2',
    text: 'On tea',
    fields: { topic: 'tea' },
  });
  fc.assert(
    fc.property(fc.shuffledSubarray([...events, ...events], { minLength: 2 * events.length }), (shuffled) => {
      const leads = new Map();
      for (const { data } of shuffled) applyLeadEvent(leads, data);
      expect([...leads.values()]).toMatchObject([
        { revision, status, invitedAt, acceptedAt, repliedAt, endedAt, sender: 'main' },
      ]);
    }),
    { seed: 1 },
  );
});
