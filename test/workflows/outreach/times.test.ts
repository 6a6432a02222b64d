import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { message } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

// Each account's inbox is paused, so all that happens before a sync happens between two polls.
const system = sharedSystem();
const INVITE = { type: 'invite' };
const DAY = 86_400_000;
const ONE_DAY = { type: 'wait', duration: '1d', jitter: 0 };

const iso = (time) => new Date(time).toISOString();
const kinds = async (user) => (await user.world.writes()).map(({ kind }) => kind);
const momentOf = (lead, event) => lead.timeline.find((moment) => moment.event === event).at;

async function invited(steps, settings) {
  const user = await system.account();
  const [person, other] = await user.strangers(2);
  const campaign = await user.outreach([person], [INVITE, ...steps], settings);
  const lead = await campaign.lead(person, 'acceptance');
  return { user, person, other, campaign, lead };
}

/** Returns the time at which LinkedIn says that they connected. */
async function accept(user, { memberId }) {
  await user.world.accept({ member: memberId });
  const { connections } = await system.sandbox.relations({ viewer: user.memberId });
  await delay(20);
  return connections.find((one) => one.memberId === memberId).since;
}

describe.concurrent('between two polls', () => {
  const MESSAGES = {
    reply: { text: 'Tell me more' },
    owner: { text: 'Gladly', fromOwner: true },
    away: { text: 'I am out of the office', automatic: true },
  };

  test.for(['reply reply', 'reply owner reply', 'reply owner', 'away reply', 'reply away'])(
    'an acceptance and "%s" keep their own times, in every event too',
    async (story) => {
      const { user, person, campaign } = await invited([ONE_DAY, message('Hello')]);
      const acceptedAt = iso(await accept(user, person));
      const names = story.split(' ');
      const from = Date.now();
      for (const [index, name] of names.entries())
        await user.world.message({ member: person.memberId, at: from + index, ...MESSAGES[name] });
      const repliedAt = iso(from + names.indexOf('reply'));
      await user.sync();
      await user.ended(campaign.id);

      const [lead] = await campaign.leads();
      expect(lead).toMatchObject({ status: 'replied', acceptedAt, repliedAt });
      expect([momentOf(lead, 'accepted'), momentOf(lead, 'replied')]).toEqual([acceptedAt, repliedAt]);
      expect(await user.events('lead_ended')).toMatchObject([{ status: 'replied', acceptedAt, repliedAt }]);
      expect(await user.events('lead_replied')).toMatchObject([{ sentAt: repliedAt }]);
      expect(await user.file(`/exports${campaign.path}`)).toContain(`,${acceptedAt},${repliedAt},`);
    },
  );

  test("a reply that is found behind the owner's message corrects the lead", async () => {
    const { user, person, campaign } = await invited([ONE_DAY, message('Hello')]);
    const from = Date.now();
    await user.world.message({ member: person.memberId, at: from, ...MESSAGES.reply });
    await user.world.message({ member: person.memberId, at: from + 1, ...MESSAGES.owner });
    await user.fault({ operation: 'messages', times: 'always', effect: { type: 'malformed' } });
    await user.sync();
    await campaign.lead(person, 'stopped');
    await user.clearFaults();
    await user.world.message({ member: person.memberId, ...MESSAGES.reply });
    await user.sync();
    expect(await campaign.leads()).toMatchObject([{ status: 'replied', reason: null, repliedAt: iso(from) }]);
  });

  test('an acceptance that a profile showed first is corrected, and so is the wait after it', async () => {
    const { user, person, campaign } = await invited([ONE_DAY, message('Hello')]);
    const acceptedAt = await accept(user, person);
    await user.get(`/profile/${person.publicId}`);
    await campaign.lead(person, 'delay');
    await user.sync();
    await eventually(async () => (await campaign.leads())[0].waiting?.until === iso(acceptedAt + DAY));
    expect(await campaign.leads()).toMatchObject([{ acceptedAt: iso(acceptedAt) }]);
  });

  test('an acceptance that is found with no poll at all has its own time', async () => {
    const branch = { type: 'branch', if: 'accepted', within: '5d', onTrue: [ONE_DAY, { type: 'follow' }] };
    const { user, person, other, campaign } = await invited([branch]);
    const acceptedAt = await accept(user, person);
    // The next invitation reads the sent list, which no longer has the first.
    await user.post('/connect', { profileUrl: other.memberId });
    expect(await campaign.lead(person, 'delay')).toMatchObject({
      acceptedAt: iso(acceptedAt),
      waiting: { until: iso(acceptedAt + DAY) },
    });
  });
});

describe.concurrent('a write that is found later', () => {
  test.for([
    ['connect', 'invite', INVITE, 'strangers'],
    ['send', 'send_message', message('Hello'), 'friends'],
  ])('is dated by LinkedIn, and the next wait counts from then: %s', async ([type, operation, step, who]) => {
    const user = await system.account();
    const [person] = await user[who](1);
    await user.fault({ operation, effect: { type: 'lose_answer' } });
    const campaign = await user.outreach([person], [step, ONE_DAY, { type: 'follow' }]);
    const lead = await campaign.lead(person, 'delay');
    const [{ at }] = await user.world.writes();
    const sentAt = momentOf(lead, type);
    // The sandbox reads its clock once for the write and once for its log.
    expect(Date.parse(sentAt)).toBeCloseTo(at, -3);
    expect(lead.invitedAt).toBe(type === 'connect' ? sentAt : null);
    expect(lead.waiting.until).toBe(iso(Date.parse(sentAt) + DAY));
    expect((await user.get('/actions')).actions).toMatchObject([{ sentAt }]);
    expect(await user.events(`action_${type}_completed`)).toMatchObject([{ sentAt }]);
  });

  test('counts for a lead that was stopped meanwhile', async () => {
    const user = await system.account({ behaviour: { lagSeconds: 600 } });
    const [person] = await user.strangers(1);
    await user.fault({ operation: 'invite', effect: { type: 'lose_answer' } });
    const campaign = await user.outreach([person], [INVITE]);
    await campaign.lead(person, 'verifying');
    await user.post(`${campaign.path}/leads/${person.memberId}/stop`);
    const [{ id }] = (await user.get('/actions?status=unconfirmed')).actions;
    await user.post(`/actions/${id}/settle`, { outcome: 'sent' });
    const [[{ at }], [{ invitedAt }]] = [await user.world.writes(), await campaign.leads()];
    expect(Date.parse(invitedAt)).toBeLessThanOrEqual(at);
    expect((await user.progress(campaign.id)).funnel.invited).toBe(1);
  });
});

test.concurrent('an invitation that was sent by hand keeps its time, and is waited for in full', async () => {
  const user = await system.account();
  const [person] = await user.strangers(1);
  await user.world.invite({ member: person.memberId, fromOwner: true });
  const sentBy = Date.now();
  const campaign = await user.outreach([person], [INVITE]);
  const { invitedAt, waiting } = await campaign.lead(person, 'acceptance');
  expect(Date.parse(invitedAt)).toBeLessThanOrEqual(sentBy);
  expect(Date.parse(waiting.until)).toBeGreaterThan(sentBy + 21 * DAY);

  await user.post('/invitations/withdraw', { profileUrl: person.memberId });
  await campaign.lead(person, 'not_accepted');
  expect((await user.get('/reports/outreach')).totals.invited).toBe(0);
});

describe.concurrent("the withdrawal of a stopped lead's invitation", () => {
  const approve = async (user, type) => {
    const { id } = await eventually(async () => (await user.get(`/approvals?type=${type}`)).approvals[0]);
    await user.post(`/approvals/${id}`, { decision: 'approve' });
    return id;
  };

  /** The withdrawal waits for approval, so a test can change things after it is queued. */
  async function queuedWithdrawal() {
    const user = await system.account();
    const [person] = await user.strangers(1);
    const settings = { withdrawAfter: '2s', approval: 'all', keepOpen: true };
    const campaign = await user.outreach([person], [INVITE], settings);
    await approve(user, 'connect');
    await eventually(async () => (await campaign.leads())[0].invitedAt);
    await user.post(`${campaign.path}/leads/${person.memberId}/stop`);
    await eventually(async () => (await user.get('/approvals?type=withdraw')).approvals.length === 1);
    const outcome = async () => {
      const id = await approve(user, 'withdraw');
      await user.ended(id);
      return (await user.get(`/actions/${id}`)).action;
    };
    return { user, person, campaign, outcome };
  }

  test('is dropped if they reply', async () => {
    const { user, person, campaign, outcome } = await queuedWithdrawal();
    await user.world.message({ member: person.memberId, text: 'Who are you?' });
    await user.sync();
    expect(await outcome()).toMatchObject({ status: 'cancelled', result: { reason: 'they_replied' } });
    expect(await campaign.leads()).toMatchObject([{ withdrawAt: null }]);
    expect(await kinds(user)).toEqual(['invitation']);
  });

  test('waits while its campaign is paused', async () => {
    const { user, campaign, outcome } = await queuedWithdrawal();
    await user.post(`${campaign.path}/pause`);
    expect(await outcome()).toMatchObject({ status: 'cancelled', result: { reason: 'postponed' } });
    expect(await kinds(user)).toEqual(['invitation']);
    await user.post(`${campaign.path}/resume`);
    expect((await outcome()).status).toBe('completed');
  });

  test('waits while a later campaign has them', async () => {
    const { user, person, outcome } = await queuedWithdrawal();
    const later = await user.outreach([person], [INVITE], { cooldownDays: 0 });
    await later.lead(person, 'acceptance');
    expect(await outcome()).toMatchObject({ status: 'cancelled', result: { reason: 'postponed' } });
    expect(await kinds(user)).toEqual(['invitation']);
    await user.post(`${later.path}/cancel`);
    expect((await outcome()).status).toBe('completed');
  });

  test('goes during a pause if the owner asks for it', async () => {
    const { user, person, campaign, outcome } = await queuedWithdrawal();
    await user.post(`${campaign.path}/pause`);
    await user.post(`/people/${person.memberId}/stop`, { withdraw: true });
    expect((await outcome()).status).toBe('completed');
  });
});
