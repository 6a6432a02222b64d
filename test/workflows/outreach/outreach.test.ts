import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { dumpDatabase } from '../../support/database.js';
import { eventually, passesSoon } from '../../support/eventually.js';
import { INVITE, message, texts, url, wait } from '../../support/steps.js';
import { historyText, sharedSystem } from '../../support/system.js';

const system = sharedSystem();

describe('a sequence', () => {
  test('invites, waits for the acceptance, writes, and stops at the reply', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    const campaign = await user.outreach(
      [person],
      [INVITE, message('At {{company}}?'), wait('3d'), message('Again')],
    );
    const { workflowId, nextStep } = await campaign.lead(person, 'acceptance');
    expect(nextStep).toEqual({ id: '2', type: 'message' });
    await user.waitsFor(campaign.id, 'acceptance');
    await passesSoon(async () =>
      expect(await system.temporal.workflow.getHandle(campaign.workflowId).query('progress')).toEqual(
        await user.progress(campaign.id),
      ),
    );

    const events = async () => (await system.history(workflowId)).events.length;
    await eventually(async () =>
      historyText(await system.history(workflowId)).includes('to be accepted, until'),
    );
    const whileWaiting = await events();
    await user.sync();
    await user.patch('/accounts/main', { pace: 'fast' });
    expect(await events()).toBe(whileWaiting);

    await user.world.accept({ member: person.memberId });
    await user.sync();
    await campaign.lead(person, 'delay');
    await user.world.message({ member: person.memberId, text: 'Yes!' });
    await user.sync();
    expect((await user.ended(campaign.id)).result).toEqual({ replied: 1 });
    expect(await texts(user)).toEqual([`Hi ${person.firstName}`, `At ${person.company.name}?`]);
    expect((await campaign.leads())[0].timeline.map(({ what }) => what)).toEqual([
      'began',
      'connect: completed',
      'accepted',
      'send: completed',
      'replied',
      'ended: replied',
    ]);
    expect(await user.events('lead_replied')).toMatchObject([
      { campaignId: campaign.id, lastMessage: 'Yes!' },
    ]);
    expect((await system.temporal.workflow.getHandle(workflowId).describe()).parentExecution.workflowId).toBe(
      campaign.workflowId,
    );
    const histories = historyText([
      await system.history(workflowId),
      await system.history(campaign.workflowId),
    ]);
    for (const personal of [person.firstName, person.publicId, person.company.name, 'Yes!'])
      expect(histories).not.toContain(personal);
  });

  test('visits, follows, likes, branches and emits', async () => {
    const user = await system.account();
    const [[friend], strangers] = [await user.friends(1), await user.strangers(8)];
    const [stranger] = (
      await Promise.all(strangers.map(({ memberId }) => system.sandbox.person({ id: memberId })))
    ).filter(({ posts }) => posts.length > 0);
    const byTier = {
      type: 'branch',
      if: { field: 'tier', equals: 'gold' },
      onTrue: [message('Gold {{Tier}}'), { type: 'end' }],
      onFalse: [message('Plain')],
    };
    const steps = [
      { type: 'visit' },
      { type: 'branch', if: 'connected', onTrue: [byTier], onFalse: [{ type: 'follow' }, { type: 'like' }] },
      { type: 'webhook', name: 'warmed' },
    ];
    const campaign = await user.outreach(`url,Tier\n${url(friend)},GOLD\n${url(stranger)},gold`, steps);
    await user.ended(campaign.id);
    expect((await user.world.writes()).map(({ kind, to, text }) => [kind, to, text]).sort()).toEqual([
      ['follow', stranger.memberId, null],
      ['like', `urn:li:activity:${stranger.posts[0].id}`, null],
      ['message', friend.memberId, 'Gold GOLD'],
    ]);
    expect(await user.requests('profile')).toHaveLength(2);
    expect(await user.events('lead_reached_step')).toMatchObject([
      { name: 'warmed', fields: { Tier: 'gold' }, person: { memberId: stranger.memberId } },
    ]);
  });

  test('takes a branch by whether they accept in time, and withdraws what stays unanswered', async () => {
    const user = await system.account();
    const [accepting, silent] = await user.strangers(2);
    const branch = {
      type: 'branch',
      if: 'accepted',
      within: '1d',
      onTrue: [message('Thanks')],
      onFalse: [{ type: 'follow' }],
    };
    const campaign = await user.outreach([accepting, silent], [{ type: 'invite' }, branch]);
    for (const person of [accepting, silent]) await campaign.lead(person, 'acceptance');
    await user.world.accept({ member: accepting.memberId });
    await user.sync();
    await campaign.lead(accepting, 'completed');
    await user.patch(campaign.path, { steps: [{ type: 'invite' }, { ...branch, within: '1s' }] });
    await eventually(async () => (await user.world.writes()).length === 4);
    await user.patch(campaign.path, { withdrawAfter: '1s' });
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 1, not_accepted: 1 });
    expect((await user.world.writes()).slice(2)).toMatchObject([
      { text: 'Thanks' },
      { kind: 'follow', to: silent.memberId },
      { kind: 'withdrawal', to: silent.memberId },
    ]);
  });

  test('waits for an invitation that the owner had sent by hand, and spends nothing on it', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    await user.world.invite({ member: person.memberId, fromOwner: true, note: 'By hand' });
    const campaign = await user.outreach([person], [INVITE, message('Thanks')]);
    expect((await campaign.lead(person, 'acceptance')).timeline.at(-1).what).toBe('connect: already_pending');
    expect((await user.get('/usage')).usage.invitationsPerDay.used).toBe(0);
    await user.world.accept({ member: person.memberId });
    await user.sync();
    await user.ended(campaign.id);
    expect(await texts(user)).toEqual(['Thanks']);
  });

  test.each([
    ['send_without_note', 'acceptance', [null]],
    ['hold', 'note_limit', []],
  ])('with no notes left does as it is told: %s', async (onNoteLimit, reason, sent) => {
    const user = await system.account({ behaviour: { notesLeft: 0 } });
    const [person] = await user.strangers(1);
    await (await user.outreach([person], [{ ...INVITE, onNoteLimit }])).lead(person, reason);
    expect([await texts(user), (await user.get('/usage')).restingUntil]).toEqual([sent, null]);
  });
});

describe('nothing is written', () => {
  test('after a reply that no poll has seen, and the send waits while the thread cannot be read', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], [message('First'), message('Second')], { approval: true });
    const approve = () =>
      eventually(
        async () => (await user.post('/approvals', { decision: 'approve', campaignId: campaign.id })).decided,
      );
    await approve();
    await eventually(async () => (await user.events('approval_requested')).length === 2);
    await user.world.message({ member: person.memberId, text: 'No thanks' });
    await user.fault({ operation: 'conversation_lookup', times: 3, effect: { type: 'status', status: 503 } });
    await approve();
    await campaign.lead(person, 'retry');
    await campaign.lead(person, 'replied');
    expect(await texts(user)).toEqual(['First']);
    expect((await user.get('/usage')).usage.messagesPerDay.used).toBe(1);
  });

  test('after the owner writes by hand, though an advert stops nothing', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach(
      [person],
      [message('First'), wait('1d'), message('Second'), wait('1d'), message('Third')],
    );
    await campaign.lead(person, 'delay');
    await user.world.message({ member: person.memberId, kind: 'sponsored', text: 'Buy' });
    await user.sync();
    await user.patch(campaign.path, {
      steps: [message('First'), wait('0s'), message('Edited'), wait('1d'), message('Third')],
    });
    await eventually(async () => (await campaign.leads())[0].nextStep?.id === '4');
    await user.world.message({ member: person.memberId, fromOwner: true, text: 'Me again, in person' });
    await user.sync();
    expect((await campaign.lead(person, 'stopped')).reason).toBe('owner_wrote');
    expect(await texts(user)).toEqual(['First', 'Edited']);
  });

  test.for([
    ['never arrives', { type: 'reset' }, 'completed', ['First', 'Second']],
    ['has arrived', { type: 'lose_answer' }, 'stopped', ['First', 'By the owner']],
  ])("while the owner's own message is in doubt, which %s", async ([, effect, status, sent]) => {
    const user = await system.account({ pace: ['fast', { confirmMinutes: 0.1 }] });
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], [message('First'), wait('1d'), message('Second')]);
    await campaign.lead(person, 'delay');
    await user.fault({ operation: 'send_message', times: 1, effect });
    const direct = user.post('/send', { profileUrl: url(person), message: 'By the owner' }).catch(() => {});
    await eventually(async () => (await user.requests('send_message')).length === 2);
    await user.patch(campaign.path, { steps: [message('First'), wait('0s'), message('Second')] });
    if (status === 'completed') {
      await campaign.lead(person, 'unconfirmed');
      await user.post(`/actions/${(await direct).action.id}/settle`, { outcome: 'not_sent' });
    }
    await eventually(async () => ['completed', 'stopped'].includes((await campaign.leads())[0].status));
    await direct;
    expect((await campaign.leads())[0].status).toBe(status);
    expect(await texts(user)).toEqual(sent);
  });

  test('twice to one person under two ids, in one campaign or in two', async () => {
    const user = await system.account();
    const other = await system.account({ of: user, userId: 'other' });
    const [first, second] = await user.strangers(2);
    const urn = ({ memberId }) => `urn:li:fsd_profile:${memberId}`;
    const campaigns = await Promise.all([
      user.outreach([urn(first), url(second), urn(second)].join('\n'), [INVITE]),
      other.outreach(url(first), [INVITE]),
    ]);
    const reasons = await eventually(async () => {
      const leads = (await Promise.all(campaigns.map(({ leads }) => leads()))).flat();
      return (
        leads.length === 4 &&
        leads.every(({ endedAt, invitedAt }) => endedAt ?? invitedAt) &&
        leads.map(({ reason }) => reason)
      );
    });
    expect(reasons.sort()).toEqual(['duplicate', 'in_other_campaign', null, null]);
    expect(
      [...(await user.world.writes()), ...(await other.world.writes())].map(({ to }) => to).sort(),
    ).toEqual([first.memberId, second.memberId].sort());
  });

  test('to anyone banned, approached lately or who has replied, as the preview says', async () => {
    const user = await system.account();
    const [banned, approached, imported, replied, fine] = await user.friends(5);
    await user.ended((await user.outreach([approached], [message('Earlier')])).id);
    await user.post('/do-not-contact', { people: [banned.publicId] });
    await user.post(
      '/imports/invitations',
      `Sent At,Direction,inviterProfileUrl,inviteeProfileUrl\n${new Date().toISOString()},OUTGOING,${url(user)},${url(imported)}`,
    );
    await user.world.message({ member: replied.memberId, text: 'Please stop' });
    await user.sync();
    await user.get(`/profile/${replied.publicId}`);
    const { list } = await user.post(
      '/lists',
      [banned, approached, imported, replied, user, fine].map(url).join('\n'),
    );
    const body = { type: 'outreach', name: 'Outreach', listId: list.id, steps: [message('Now')] };
    const reasons = [
      'do_not_contact',
      'recently_contacted',
      'recently_contacted',
      'has_replied',
      'own_account',
      null,
    ];
    expect(
      (await user.post('/campaigns/preview', body)).leads.map(({ skipped }) => skipped?.reason ?? null),
    ).toEqual(reasons);
    const { campaign } = await user.post('/campaigns', body);
    expect((await user.ended(campaign.id)).progress).toMatchObject({ done: 6, total: 6 });
    expect((await user.get(`/campaigns/${campaign.id}/leads`)).leads.map(({ reason }) => reason)).toEqual(
      reasons,
    );
    expect((await user.world.writes()).slice(1)).toMatchObject([{ to: fine.memberId }]);
  });

  test('once a pause or a cancellation has been answered', async () => {
    const user = await system.account();
    const campaign = await user.outreach(await user.strangers(30), [INVITE]);
    const count = async () => (await user.requests()).length;
    for (const [command, writes] of [
      ['pause', 1],
      ['pause', 4],
      ['cancel', 7],
    ]) {
      await eventually(async () => (await user.world.writes()).length >= writes);
      await user.post(`${campaign.path}/${command}`);
      const atStop = await count();
      await delay(600);
      expect(await count()).toBe(atStop);
      if (command === 'pause') await system.temporal.workflow.getHandle(campaign.workflowId).signal('resume');
    }
    await eventually(async () => (await campaign.leads()).every(({ reason }) => reason === 'campaign_ended'));
    expect((await user.get('/actions?status=unconfirmed')).actions).toEqual([]);
  });

  test('past the cap after a restart', async () => {
    const user = await system.account({ pace: ['fast', { caps: { invitationsPerDay: 2 } }] });
    const campaign = await user.outreach(await user.strangers(5), [INVITE]);
    await user.waitsFor(campaign.id, 'daily_cap');
    await system.withoutWorker(() => user.patch('/accounts/main', {}));
    await eventually(
      async () =>
        (await campaign.leads()).filter(({ waiting }) => waiting?.reason === 'daily_cap').length === 3,
    );
    await user.sync();
    expect(await user.world.writes()).toHaveLength(2);
  });
});

describe('the owner', () => {
  test('approves, edits and rejects texts, across a restart', async () => {
    const user = await system.account();
    const people = await user.friends(4);
    const campaign = await user.outreach(people, [message('Hi')], { approval: true });
    const [edited, rejected] = await eventually(async () => {
      const { approvals } = await user.get('/approvals');
      return approvals.length === 4 && approvals;
    });
    await user.waitsFor(campaign.id, 'approval');
    await system.withoutWorker(() => {});
    expect(await user.world.writes()).toEqual([]);
    expect(
      (await user.send('POST', `/approvals/${edited.id}`, { decision: 'approve', text: 'x'.repeat(8001) }))
        .status,
    ).toBe(400);
    await user.post(`/approvals/${edited.id}`, { decision: 'approve', text: 'Edited' });
    await user.post(`/approvals/${rejected.id}`, { decision: 'reject' });
    expect((await user.post('/approvals', { decision: 'approve', campaignId: campaign.id })).decided).toBe(2);
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 3, stopped: 1 });
    expect((await texts(user)).sort()).toEqual(['Edited', 'Hi', 'Hi']);
  });

  test('mends held leads, stops and retries one, and adds more', async () => {
    const user = await system.account();
    const [lacking, wordy, added] = await user.strangers(3);
    const campaign = await user.outreach(`url,Hook\n${url(lacking)},\n${url(wordy)},${'x'.repeat(200)}`, [
      { type: 'invite', note: 'Hi, {{hook}}' },
    ]);
    expect(await campaign.lead(lacking, 'held')).toMatchObject({
      reason: 'missing_value',
      message: 'The lead has no hook.',
    });
    expect((await campaign.lead(wordy, 'held')).reason).toBe('too_long');
    const change = (person, verb, body) =>
      user.post(`${campaign.path}/leads/${person.memberId}/${verb}`, body);
    await change(lacking, 'retry', { fields: { Hook: 'one' } });
    await campaign.lead(lacking, 'acceptance');
    expect((await change(wordy, 'stop')).lead.status).toBe('stopped');
    await change(wordy, 'retry', { fields: { Hook: 'two' } });
    await campaign.lead(wordy, 'acceptance');
    await change(lacking, 'stop');
    await change(lacking, 'retry');
    await user.post(`${campaign.path}/leads`, [{ profileUrl: url(added), Hook: 'three' }]);
    for (const person of [lacking, added]) await campaign.lead(person, 'acceptance');
    expect(await texts(user)).toEqual(['Hi, one', 'Hi, two', 'Hi, three']);
    expect(await user.progress(campaign.id)).toMatchObject({ done: 0, total: 3 });
    expect((await user.send('PATCH', campaign.path, { steps: [message('Other')] })).status).toBe(409);
  });

  test.each([
    [[message('Hi {{frstName}}')], 'Step 1: There is no variable "frstName"'],
    [[{ type: 'invite', note: 'x'.repeat(201) }], 'over 200 characters'],
    [[wait('soon')], 'steps.0.duration'],
    [[{ type: 'branch', if: { field: 'Tier' } }], 'no field "Tier"'],
    [[], 'Expected 1 to 100'],
  ])('is told what is wrong with %j', async (steps, cause) => {
    const user = await system.account();
    await expect(user.outreach('linkedin.com/in/a-1', steps)).rejects.toThrow(
      JSON.stringify(cause).slice(1, -1),
    );
  });
});

test('senders share a campaign, variants are those previewed, and the funnel adds up', async () => {
  const behaviour = { acceptPercent: 70, replyPercent: 50, answerSeconds: 0 };
  const user = await system.account({ behaviour });
  const other = await system.account({ of: user, userId: 'other', behaviour });
  const { connections } = await system.sandbox.person({ id: other.memberId });
  const people = (await user.strangers(20))
    .filter(({ memberId }) => !connections.includes(memberId))
    .slice(0, 12);
  const { list } = await user.post('/lists', people.map(url).join('\n'));
  const steps = [{ type: 'invite', variants: [{ text: 'One' }, { text: 'Two' }] }, message('Thanks')];
  const body = { type: 'outreach', name: 'Shared', listId: list.id, senders: ['main', 'other'], steps };
  const stored = async () =>
    (await dumpDatabase(system.settings.DATABASE_URL))
      .split('\n')
      .filter((line) => /^(jobs|outreaches|people|ledger)/.test(line)).length;
  const before = [await stored(), await user.requests()];
  const preview = await user.post('/campaigns/preview', body);
  expect([await stored(), await user.requests()]).toEqual(before);
  expect(preview.forecast.days[0].invitations).toBe(12);

  const { campaign } = await user.post('/campaigns', body);
  const leads = () => user.all(`/campaigns/${campaign.id}/leads`, 'leads');
  await eventually(async () => (await leads()).filter(({ invitedAt }) => invitedAt).length === 12);
  await Promise.all([user.sync(), other.sync()]);
  await eventually(async () => (await leads()).every(({ acceptedAt, endedAt }) => !acceptedAt || endedAt));
  await Promise.all([user.sync(), other.sync()]);

  const writes = [await user.world.writes(), await other.world.writes()];
  for (const own of writes)
    expect(new Set(own.map(({ to }) => to)).size).toBe(
      own.filter(({ kind }) => kind === 'invitation').length,
    );
  const invitations = writes.flat().filter(({ kind }) => kind === 'invitation');
  expect(people.map(({ memberId }) => invitations.find(({ to }) => to === memberId).text)).toEqual(
    preview.leads.map(({ texts }) => texts[0].text),
  );
  const messaged = writes.flat().length - 12;
  const replied = [...(await user.world.threads()), ...(await other.world.threads())].filter(
    ({ unread }) => unread > 0,
  ).length;
  const { funnel } = await user.get(`/campaigns/${campaign.id}/funnel`);
  expect(Math.min(messaged, replied, ...writes.map(({ length }) => length))).toBeGreaterThan(0);
  expect(funnel.total).toMatchObject({ leads: 12, invited: 12, accepted: messaged, messaged, replied });
  expect(funnel.byStep).toMatchObject([{ done: 12 }, { done: messaged, here: 12 - messaged }]);
  expect(funnel.byVariant.map(({ sent }) => sent)).toEqual(
    ['One', 'Two'].map((note) => invitations.filter(({ text }) => text === note).length),
  );
  expect(funnel.byDay.reduce((sum, day) => sum + day.messaged, 0)).toBe(messaged);
  expect(funnel.comparisons).toMatchObject([{ stepId: '1', measure: 'accepted', significant: false }]);
});

test("the report's totals agree with what LinkedIn got, however they are grouped", async () => {
  const user = await system.account();
  const other = await system.account({ of: user, userId: 'other' });
  const [friend] = await other.friends(1);
  const [keen, cold, silent, invitedBefore] = await user.strangers(4);
  await user.post('/connect', { profileUrl: invitedBefore.publicId });
  const steps = [INVITE, message('One'), message('Two')];
  const first = await user.outreach([keen, cold, silent, invitedBefore], steps, { name: '=First' });
  const second = await other.outreach([friend], steps, { name: 'Second' });
  for (const person of [keen, cold, silent, invitedBefore]) await first.lead(person, 'acceptance');
  for (const { memberId } of [keen, cold]) await user.world.accept({ member: memberId });
  await user.sync();
  for (const person of [keen, cold]) await first.lead(person, 'completed');
  await other.ended(second.id);
  for (const { memberId } of [keen, cold]) await user.world.message({ member: memberId, text: 'An answer' });
  await user.sync();
  await user.patch(`/people/${keen.publicId}`, { outcome: 'meeting' });
  await user.patch(`/people/${cold.publicId}`, { outcome: 'not_interested' });

  const log = [...(await user.world.writes()).slice(1), ...(await other.world.writes())];
  const reached = (what) => new Set(log.filter(({ kind }) => kind === what).map(({ to }) => to)).size;
  const totals = {
    invited: reached('invitation'),
    accepted: 2,
    messaged: reached('message'),
    replied: 2,
    interested: 1,
  };
  expect([totals.invited, totals.messaged, log.length]).toEqual([3, 3, 9]);
  const report = (query) => user.as().get(`/reports/outreach?${query}`);
  for (const groupBy of ['day', 'week', 'campaign', 'sender'])
    expect((await report(`groupBy=${groupBy}`)).totals, groupBy).toEqual(totals);
  const ofSecond = { invited: 0, accepted: 0, messaged: 1, replied: 0, interested: 0 };
  expect((await report('groupBy=sender&userId=other')).rows).toMatchObject([{ key: 'other', ...ofSecond }]);
  expect((await report(`campaignId=${second.id}`)).totals).toEqual(ofSecond);
  expect(await user.file('/exports/reports/outreach?groupBy=campaign')).toBe(
    "\ufeffcampaign,invited,accepted,messaged,replied,interested\r\n'=First,3,2,2,2,1\r\nSecond,0,0,1,0,0\r\n",
  );

  // Late on a Sunday in London is Monday in Kathmandu.
  await system.sql(`update actions set performed_at = '2026-03-01T18:20Z' where person_id = $1`, [
    (await second.leads())[0].personId,
  ]);
  const days = async (query) => (await report(query)).rows.map(({ key }) => key);
  expect(await days('from=2026-03-01&to=2026-03-01')).toEqual(['2026-03-01']);
  expect(await days('to=2026-03-01&groupBy=week')).toEqual(['2026-02-23']);
  expect(await days('to=2026-03-01&timeZone=Asia/Kathmandu')).toEqual([]);
  expect(await days('to=2026-03-02&timeZone=Asia/Kathmandu&groupBy=week')).toEqual(['2026-03-02']);
  expect((await user.send('GET', '/reports/outreach?from=2026-03-02&to=2026-03-01')).error.fields).toEqual({
    to: 'The last day is before the first.',
  });
});

test('a crawl feeds a campaign as it finds people', async () => {
  const user = await system.account({ pace: ['fast', { caps: { searchPagesPerDay: 0 } }] });
  const crawl = await user.crawl({
    search: { keywords: 'designer', network: ['S'] },
    maxProfiles: 3,
    maxDepth: 0,
  });
  const { campaign } = await user.post('/campaigns', {
    type: 'outreach',
    name: 'Fed',
    listId: crawl.listId,
    steps: [{ type: 'follow' }],
  });
  await user.waitsFor(campaign.id, 'no_leads');
  await user.patch('/accounts/main', { pace: 'fast' });
  expect((await user.ended(campaign.id)).result).toEqual({ completed: 3 });
  expect(await user.requests('profile')).toHaveLength(3);
});

describe('a brake', () => {
  test('holds invitations at the pending cap, counting those sent by hand, until one is accepted', async () => {
    const user = await system.account({ pace: ['fast', { caps: { pendingInvitations: 2 } }] });
    const [byHand, ...people] = await user.strangers(3);
    await user.world.invite({ member: byHand.memberId, fromOwner: true });
    await user.waitsFor((await user.outreach(people, [INVITE])).id, 'pending_cap');
    expect(await user.world.writes()).toHaveLength(1);
    await user.world.accept({ member: byHand.memberId });
    await user.sync();
    await eventually(async () => (await user.world.writes()).length === 2);
  });

  test('pauses a campaign whose every invitation is refused, before it has failed its list', async () => {
    const user = await system.account();
    await user.fault({ operation: 'invite', times: 'always', effect: { type: 'status', status: 410 } });
    const campaign = await user.outreach(await user.strangers(14), [INVITE]);
    expect((await user.waitsFor(campaign.id, 'writes_refused')).message).toContain('last 5 invitations');
    expect((await user.get('/attention')).items).toContainEqual(
      expect.objectContaining({ kind: 'writes_refused' }),
    );
    await user.clearFaults();
    await user.post(`${campaign.path}/resume`);
    const refused = (await user.requests('invite')).filter(({ status }) => status === 410).length;
    expect(refused).toBeLessThan(10);
    await eventually(async () => (await user.world.writes()).length === 14 - refused);
  });

  test('pauses a campaign that nobody accepts, says so, and lets it be resumed', async () => {
    const user = await system.account();
    const campaign = await user.outreach(await user.strangers(10), [INVITE], {
      acceptanceFloor: { rate: 0.5, after: '0s', minInvitations: 3 },
    });
    expect((await user.waitsFor(campaign.id, 'low_acceptance')).message).toMatch(
      /0 of \d invitations.*minimum of 50%/,
    );
    expect(await user.events('campaign_paused')).toMatchObject([{ reason: 'low_acceptance' }]);
    expect((await user.world.writes()).length).toBeLessThan(10);
    await user.patch(campaign.path, { acceptanceFloor: { rate: 0.5, after: '7d', minInvitations: 3 } });
    await user.post(`${campaign.path}/resume`);
    await eventually(async () => (await user.world.writes()).length === 10);
  });
});
