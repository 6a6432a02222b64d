import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { INVITE, message, texts } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const gap = (seconds) => [{ weight: 1, minSeconds: seconds, maxSeconds: seconds }];
const pendingOf = async (user) => (await user.get('/usage')).usage.pendingInvitations.used;
const kinds = async (user) => (await user.world.writes()).map(({ kind }) => kind);

describe.concurrent("a member's budget", () => {
  const ONE_A_DAY = ['fast', { caps: { messagesPerDay: 1 } }];

  async function spent(member) {
    const user = await system.account({ member, pace: ONE_A_DAY });
    const [friend] = await user.friends(1);
    await user.post('/send', { profileUrl: friend.memberId, message: 'One' });
    const waitOf = async (sender) =>
      (await sender.post('/send', { profileUrl: friend.memberId, message: 'Two' })).action.waiting?.reason;
    return { user, waitOf };
  }

  test('is shared by a second tenant, which sees nothing else of the first', async () => {
    const { waitOf } = await spent(300);
    const twin = await system.account({ member: 300, pace: ONE_A_DAY });
    expect(await waitOf(twin)).toBe('daily_cap');
    expect((await twin.get('/usage')).usage.messagesPerDay).toEqual({ used: 1, cap: 1, remaining: 0 });
    expect((await twin.get('/actions')).actions).toHaveLength(1);
  });

  test('that a cancelled action gives back goes to one that waits for it, in another tenant too', async () => {
    const pace = ['fast', { caps: { invitationsPerWeek: 1 } }];
    const [user, twin] = [
      await system.account({ member: 304, pace }),
      await system.account({ member: 304, pace }),
    ];
    const [first, second] = await user.strangers(2);
    await user.fault({
      operation: 'received_invitations',
      times: 'always',
      effect: { type: 'status', status: 503 },
    });
    const stuck = await user.outreach([first], [INVITE]);
    await stuck.lead(first, 'retry');
    const waiting = await twin.outreach([second], [INVITE]);
    await waiting.lead(second, 'weekly_cap');
    await user.post(`${stuck.path}/cancel`);
    await user.clearFaults();
    await waiting.lead(second, 'acceptance');
    expect(await kinds(user)).toEqual(['invitation']);
  });

  test('counts an invitation to someone who is erased for as long as it is pending', async () => {
    const user = await system.account({ member: 305 });
    const [erased, other] = await user.strangers(2);
    await user.post('/connect', { profileUrl: erased.memberId });
    await user.delete(`/people/${erased.memberId}`);
    await user.post('/connect', { profileUrl: other.memberId });
    const counts = [await pendingOf(user)];
    for (const { memberId } of [other, erased]) {
      await user.get('/invitations?direction=sent');
      await user.world.withdraw({ member: memberId });
      await user.get('/invitations?direction=sent');
      counts.push(await pendingOf(user));
    }
    expect(counts).toEqual([2, 1, 0]);
  });

  test('has room for a pending invitation once another tenant has withdrawn one, whoever had listed it', async () => {
    const pace = ['fast', { caps: { pendingInvitations: 2 } }];
    const [user, twin] = [
      await system.account({ member: 306, pace }),
      await system.account({ member: 306, pace }),
    ];
    const [own, unlisted, listed, ...later] = await user.strangers(5);
    await user.post('/connect', { profileUrl: own.memberId });
    for (const [theirs, next] of [
      [unlisted, later[0]],
      [listed, later[1]],
    ]) {
      await twin.post('/connect', { profileUrl: theirs.memberId });
      if (theirs === listed) await user.get('/invitations?direction=sent');
      expect(await pendingOf(user)).toBe(2);
      const campaign = await user.outreach([next], [INVITE]);
      await campaign.lead(next, 'pending_cap');
      await twin.post('/invitations/withdraw', { profileUrl: theirs.memberId });
      await campaign.lead(next, 'acceptance');
      await user.post('/invitations/withdraw', { profileUrl: next.memberId });
      expect([await pendingOf(user), await pendingOf(twin)]).toEqual([1, 1]);
    }
  });

  test('is forecast with the pending invitations of its other tenants', async () => {
    const pace = ['fast', { caps: { pendingInvitations: 3 } }];
    const [user, twin] = [
      await system.account({ member: 312, pace }),
      await system.account({ member: 312, pace }),
    ];
    const [theirs, ...people] = await user.strangers(6);
    await user.get('/invitations?direction=sent');
    await twin.post('/connect', { profileUrl: theirs.memberId });
    const { list } = await user.post(
      '/lists',
      people.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n'),
    );
    const body = { type: 'outreach', name: 'Planned', listId: list.id, steps: [INVITE] };
    expect((await user.post('/campaigns/preview', body)).forecast.days[0].invitations).toBe(2);
  });

  test('counts the invitation of an account that is gone until a fresh list lacks it', async () => {
    const pace = ['fast', { caps: { pendingInvitations: 2 }, confirmMinutes: 0.02 }];
    const [user, twin] = [
      await system.account({ member: 307, pace }),
      await system.account({ member: 307, pace }),
    ];
    const [own, theirs, next] = await user.strangers(3);
    await user.post('/connect', { profileUrl: own.memberId });
    await twin.post('/connect', { profileUrl: theirs.memberId });
    await twin.delete('/accounts/main');
    const campaign = await user.outreach([next], [INVITE]);
    await campaign.lead(next, 'pending_cap');
    await user.world.withdraw({ member: theirs.memberId });
    await eventually(async () => (await user.get('/invitations?direction=sent')).invitations.length === 2);
    await campaign.lead(next, 'acceptance');
  });

  test('counts an invitation as pending while it is in doubt', async () => {
    const user = await system.account({
      pace: ['fast', { caps: { pendingInvitations: 1 }, confirmMinutes: 15 }],
      behaviour: { lagSeconds: 600 },
    });
    const [doubted, next] = await user.strangers(2);
    await user.fault({ operation: 'invite', effect: { type: 'lose_answer' } });
    await (await user.outreach([doubted], [INVITE])).lead(doubted, 'verifying');
    const campaign = await user.outreach([next], [INVITE]);
    await eventually(async () =>
      ['pending_cap', 'acceptance'].includes((await campaign.leads())[0]?.waiting?.reason),
    );
    expect(await kinds(user)).toEqual(['invitation']);
  });

  test('is not refilled by deleting the account', async () => {
    const { user, waitOf } = await spent(301);
    await user.delete('/accounts/main');
    expect(await waitOf(await system.account({ of: user, member: 301, pace: ONE_A_DAY }))).toBe('daily_cap');
  });

  test('is not refilled by a time zone in which midnight has passed since', async () => {
    const { user, waitOf } = await spent(302);
    // Noon has just passed where it was spent, and midnight where the account moves to.
    const zoneAt = (hour) => {
      const offset = ((new Date().getUTCHours() - hour + 36) % 24) - 12;
      return `Etc/GMT${offset < 0 ? '' : '+'}${offset}`;
    };
    const { id } = (await user.get('/session')).account;
    await system.sql("update ledger set at = at - interval '2 hours' where account_id = $1", [id]);
    await user.patch('/accounts/main', { timeZone: zoneAt(0) });
    expect(await waitOf(user)).toBe('daily_cap');
  });

  test('keeps the gap between the writes of two tenants, and between withdrawals', async () => {
    const pace = ['fast', { gaps: { write: gap(1) } }];
    const senders = [
      await system.account({ member: 303, pace }),
      await system.account({ member: 303, pace }),
    ];
    const people = await senders[0].strangers(4);
    const campaigns = await Promise.all(
      senders.map((sender, index) => sender.outreach(people.slice(2 * index, 2 * index + 2), [INVITE])),
    );
    await eventually(async () => (await kinds(senders[0])).length === 4);
    for (const [index, sender] of senders.entries())
      await sender.patch(campaigns[index].path, { withdrawAfter: '1s' });
    const writes = await eventually(
      async () => (await kinds(senders[0])).length === 8 && senders[0].world.writes(),
    );
    expect(Math.min(...writes.slice(1).map(({ at }, index) => at - writes[index].at))).toBeGreaterThanOrEqual(
      1000,
    );
  });
});

describe.concurrent('never twice', () => {
  test('if an answer is lost and the person then writes in a new thread', async () => {
    const user = await system.account({ pace: ['fast', { confirmMinutes: 0.02 }] });
    const [friend] = await user.friends(1);
    await user.fault({ operation: 'send_message', effect: { type: 'lose_answer' } });
    const sending = user.post('/send', { profileUrl: friend.memberId, message: 'Once' });
    await eventually(async () => (await kinds(user)).length > 0);
    await user.world.startThread({ member: friend.memberId, text: 'An opening' });
    expect((await user.ended((await sending).action.jobId)).status).toBe('completed');
    expect(await texts(user)).toEqual(['Once']);
  });

  test('if a call is repeated with its key after its person or its account is gone', async () => {
    const user = await system.account({ member: 310 });
    const [erased, other] = await user.friends(2);
    const send = ({ memberId }) =>
      user.send('POST', '/send', { profileUrl: memberId, message: 'Once' }, { 'idempotency-key': memberId });
    for (const person of [erased, other]) await send(person);
    await user.delete(`/people/${erased.memberId}`);
    expect((await send(erased)).error).toMatchObject({ statusCode: 410, code: 'gone' });
    await user.delete('/accounts/main');
    await system.account({ of: user, member: 310 });
    expect((await send(other)).error).toMatchObject({ statusCode: 410, code: 'gone' });
    expect(await texts(user)).toEqual(['Once', 'Once']);
  });

  test('and nothing at all while writes are held', async () => {
    const user = await system.account();
    const [friend, lead] = await user.friends(2);
    await user.post('/writes/hold');
    const { action } = await user.post('/send', { profileUrl: friend.memberId, message: 'Direct' });
    const campaign = await user.outreach([lead], [message('Campaign')]);
    await campaign.lead(lead, 'writes_held');
    expect([action.waiting.reason, await texts(user)]).toEqual(['writes_held', []]);
    await user.post('/writes/release');
    for (const id of [action.jobId, campaign.id]) await user.ended(id);
    expect((await texts(user)).sort()).toEqual(['Campaign', 'Direct']);
  });
});

describe.concurrent('an approval', () => {
  test.each([
    [
      'the step',
      (user, campaign) => user.patch(campaign.path, { steps: [message('Other words')] }),
      'Other words',
    ],
    [
      'the lead',
      (user, campaign, { memberId }) =>
        user.post(`${campaign.path}/leads/${memberId}/retry`, { firstName: 'Bo' }),
      'Hi Bo',
    ],
  ])('is of one text, so an edit to %s makes a new one', async (_what, edit, edited) => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], [message('Hi {{firstName}}')], { approval: true });
    const listed = (text) =>
      eventually(async () => (await user.get('/approvals')).approvals.find((one) => one.text === text));
    const first = await listed(`Hi ${person.firstName}`);
    await edit(user, campaign, person);
    const second = await listed(edited);
    expect((await user.send('POST', `/approvals/${first.id}`, { decision: 'approve' })).status).toBe(409);
    expect((await user.post('/approvals', { decision: 'approve', ids: [first.id] })).decided).toBe(0);
    await user.post(`/approvals/${second.id}`, { decision: 'approve' });
    expect([(await user.ended(campaign.id)).result, await texts(user)]).toEqual([{ completed: 1 }, [edited]]);
  });

  test("cannot be gone around by an agent's key, which switches off no safeguard either", async () => {
    const user = await system.account({
      inbox: 'running',
      pace: ['fast', { caps: { searchPagesPerDay: 0, messagesPerDay: 0 } }],
    });
    const agent = user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
    const crawl = await user.crawl({ search: { keywords: 'designer' } });
    const body = { type: 'outreach', name: 'Fed', listId: crawl.listId, steps: [INVITE] };
    await user.post('/campaigns', body);
    const approved = await user.outreach(await user.friends(1), [message('Hi')], { approval: 'all' });
    await eventually(
      async () => (await user.post('/approvals', { decision: 'approve', campaignId: approved.id })).decided,
    );
    for (const { id } of [crawl, approved]) await agent.post(`/campaigns/${id}/pause`);
    const { jobId } = (await user.get('/inbox')).inbox;

    for (const [path, given] of [
      [`/campaigns/${crawl.id}/resume`],
      [`/jobs/${crawl.id}/resume`],
      [`${approved.path}/resume`],
      [`/jobs/${jobId}/pause`],
      [`/jobs/${jobId}/cancel`],
      ['/writes/release'],
      ...[
        { exclusive: false },
        { cooldownDays: 1 },
        { forgetRepliesAfterDays: 30 },
        { acceptanceFloor: { rate: 0 } },
        { trust: 'list' },
      ].map((off) => ['/campaigns', { ...body, ...off }]),
    ])
      expect((await agent.send('POST', path, given)).status, `${path} ${JSON.stringify(given)}`).toBe(403);
    await agent.post('/campaigns', { ...body, cooldownDays: 365 });
  });
});

describe.concurrent('nothing is concluded from stale facts', () => {
  const BRANCH = { type: 'branch', if: 'accepted', within: '1d', onTrue: [message('Thanks')] };

  test.each([
    ['its own invitation', false, [INVITE, message('Thanks')], { withdrawAfter: '1s' }],
    ['one sent by hand', true, [INVITE, message('Thanks')], { withdrawAfter: '1s' }],
    ['a branch', false, [INVITE, BRANCH], { steps: [INVITE, { ...BRANCH, within: '1s' }] }],
  ])(
    'when a lead accepts while the account is signed out, and the time runs out for %s',
    async (_what, byHand, steps, shorter) => {
      const user = await system.account();
      const [person] = await user.strangers(1);
      if (byHand) await user.world.invite({ member: person.memberId, fromOwner: true });
      const campaign = await user.outreach([person], steps);
      await campaign.lead(person, 'acceptance');
      await user.signOut('revoked');
      await user.world.accept({ member: person.memberId });
      await user.patch(campaign.path, shorter);
      await campaign.lead(person, 'session_expired');
      await user.renew();
      expect([(await user.ended(campaign.id)).result, (await texts(user)).at(-1)]).toEqual([
        { completed: 1 },
        'Thanks',
      ]);
    },
  );

  test('when the owner withdraws an invitation by hand, though one that is only slow to show stays pending', async () => {
    const [user, lagging] = [
      await system.account(),
      await system.account({ behaviour: { lagSeconds: 600 } }),
    ];
    const [person] = await user.strangers(1);
    const [slow] = await lagging.strangers(1);
    const campaigns = [
      await user.outreach([person], [INVITE, message('Thanks')]),
      await lagging.outreach([slow], [INVITE]),
    ];
    await Promise.all([campaigns[0].lead(person, 'acceptance'), campaigns[1].lead(slow, 'acceptance')]);
    await user.world.withdraw({ member: person.memberId });
    for (const sender of [user, lagging]) await sender.get('/invitations?direction=sent');
    expect([await pendingOf(user), await pendingOf(lagging)]).toEqual([0, 1]);
    expect((await user.ended(campaigns[0].id)).result).toEqual({ not_accepted: 1 });
  });

  test('when a profile read shows that they have accepted', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    const campaign = await user.outreach([person], [INVITE, message('Thanks')]);
    await campaign.lead(person, 'acceptance');
    await user.world.accept({ member: person.memberId });
    await user.get(`/profile/${person.memberId}`);
    expect([await pendingOf(user), (await user.ended(campaign.id)).result]).toEqual([0, { completed: 1 }]);
  });

  test.each([100, 0])(
    'when the lead has already invited the owner, with %i invitations left',
    async (invitationsPerDay) => {
      const user = await system.account({ pace: ['fast', { caps: { invitationsPerDay } }] });
      const [person] = await user.strangers(1);
      await user.world.invite({ member: person.memberId });
      if (invitationsPerDay === 0) await user.sync();
      const campaign = await user.outreach([person], [INVITE, message('Thanks')]);
      expect([(await user.ended(campaign.id)).result, await kinds(user)]).toEqual([
        { completed: 1 },
        ['acceptance', 'message'],
      ]);
      expect((await user.get('/usage')).usage.invitationsPerDay.used).toBe(0);
    },
  );

  test('when they connect after their profile was read, the refused invitation is passed over', async () => {
    const user = await system.account();
    const [lead, other] = await user.strangers(2);
    const campaign = await user.outreach([lead], [{ type: 'invite', note: 'Hi' }, message('Thanks')], {
      approval: true,
    });
    await campaign.lead(lead, 'approval');
    await user.get(`/profile/${other.publicId}`);
    for (const { memberId } of [lead, other]) await user.world.connect({ member: memberId });
    const direct = await user.send('POST', '/connect', { profileUrl: other.publicId });
    expect(direct.error.code).toBe('already_connected');
    await user.patch(campaign.path, { approval: false });
    await user.post('/approvals', { decision: 'approve', campaignId: campaign.id });
    expect([(await user.ended(campaign.id)).result, await kinds(user)]).toEqual([
      { completed: 1 },
      ['message'],
    ]);
    expect((await user.get('/usage')).usage.invitationsPerDay.used).toBe(0);
  });
});

test.concurrent('an accepted invitation starts a cooldown for other senders, which outlasts its account', async () => {
  const user = await system.account();
  const other = await system.account({ of: user, userId: 'other' });
  const known = (await other.friends(500)).map(({ memberId }) => memberId);
  const [first, second, own] = (await user.strangers(20)).filter(({ memberId }) => !known.includes(memberId));
  for (const { publicId, memberId } of [first, second, own]) {
    await other.post('/connect', { profileUrl: publicId, message: 'Hello' });
    await other.world.accept({ member: memberId });
  }
  await other.sync();
  const resultOf = async (sender, person) =>
    (
      await sender.ended(
        (
          await sender.outreach([person], [INVITE, message('Thanks')], { withdrawAfter: '1s' })
        ).id,
      )
    ).result;
  expect(await resultOf(other, own)).toEqual({ completed: 1 });
  expect(await resultOf(user, first)).toEqual({ skipped: 1 });
  await user.delete('/accounts/other');
  expect(await resultOf(user, second)).toEqual({ skipped: 1 });
  expect(await kinds(user)).toEqual([]);
});

describe.concurrent('no lead is stranded', () => {
  test.each([
    ['deleted', (user) => user.delete('/accounts/other'), 'sender_deleted'],
    [
      'signed out',
      (_user, other) => other.signOut('revoked').then(() => other.send('GET', '/profile/me')),
      'acceptance',
    ],
  ])('by a sender that is %s', async (_how, lose, ofContacted) => {
    const pace = ['fast', { caps: { invitationsPerDay: 1 } }];
    const user = await system.account({ pace });
    const other = await system.account({ of: user, userId: 'other', pace });
    const { connections } = await system.sandbox.person({ id: other.memberId });
    const people = (await user.strangers(16))
      .filter(({ memberId }) => !connections.includes(memberId))
      .slice(0, 8);
    const campaign = await user.outreach(people, [INVITE], { senders: ['main', 'other'] });
    await eventually(
      async () =>
        (await campaign.leads()).filter(({ waiting }) => waiting?.reason === 'daily_cap').length === 6,
    );
    await lose(user, other);
    await user.patch('/accounts/main', { pace: 'fast' });
    await eventually(async () => (await kinds(user)).length === 7);
    const [{ to }] = await other.world.writes();
    const lead = (await campaign.leads()).find(({ memberId }) => memberId === to);
    expect(lead.reason ?? lead.waiting.reason).toBe(ofContacted);
    await eventually(async () => (await user.get(`${campaign.path}/funnel`)).funnel.total.invited >= 7);
    expect(await campaign.leads()).toHaveLength(8);
  });

  test.each([
    ['invitationsPerDay', 'message'],
    ['messagesPerDay', 'invitation'],
  ])('behind those who wait for %s', async (cap, kind) => {
    const user = await system.account({ pace: ['fast', { caps: { [cap]: 0 } }] });
    const [strangers, friends] = [await user.strangers(12), await user.friends(12)];
    const [blocked, free] = kind === 'message' ? [strangers, friends] : [friends, strangers];
    const campaign = await user.outreach([...blocked, ...free.slice(0, 5)], [INVITE, message('Thanks')]);
    await eventually(async () => (await kinds(user)).length === 5);
    expect(new Set(await kinds(user))).toEqual(new Set([kind]));
    expect(await campaign.leads()).toHaveLength(8);
    expect((await user.get(`${campaign.path}/leads?status=queued`)).leads).toHaveLength(9);
  });
});
