import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { INVITE, message, texts, url, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const refusal = async (user, method, path, body) => (await user.send(method, path, body)).error;
const approval = (user, text) =>
  eventually(async () => (await user.get('/approvals')).approvals.find((one) => one.text === text));
const textsTo = async (user, { memberId }) =>
  (await user.world.writes()).filter(({ to }) => to === memberId).map(({ text }) => text);

describe.concurrent('a sequence that is edited while it runs', () => {
  test('lets a lead go on from its place, and keeps the funnel by step id', async () => {
    const user = await system.account();
    const [first, later] = await user.friends(2);
    const given = [message('A'), message('Gone'), wait('1d'), message('B'), message('C'), wait('1d')];
    const campaign = await user.outreach([first], given, { keepOpen: true });
    await campaign.lead(first, 'delay');
    const [a, , rest, b, c, last] = campaign.steps;
    expect(campaign.steps.map(({ id }) => id)).toEqual(['1', '2', '3', '4', '5', '6']);

    const steps = [message('Behind'), b, rest, a, message('New'), c, last];
    const preview = await user.post(`${campaign.path}/preview`, { steps });
    expect(preview.touches).toMatchObject({ leads: 1, underWay: 1, miss: 1, passOver: 0 });
    expect(preview.leads[0].texts.map(({ text }) => text)).toEqual(['New', 'C']);
    const edited = (await user.patch(campaign.path, { steps })).campaign.steps;
    expect(edited[4].id).toBe(preview.leads[0].texts[0].stepId);
    expect((await user.patch(campaign.path, { name: 'Other' })).touches.leads).toBe(0);

    const { touches } = await user.patch(campaign.path, { steps: edited.filter(({ id }) => id !== rest.id) });
    expect(touches).toMatchObject({ leads: 1, passOver: 1 });
    await user.post(`${campaign.path}/leads`, url(later));
    await eventually(
      async () => (await campaign.leads()).filter(({ nextStep }) => nextStep?.id === '6').length === 2,
    );
    expect(await textsTo(user, first)).toEqual(['A', 'Gone', 'New', 'C']);
    expect(await textsTo(user, later)).toEqual(['Behind', 'B', 'A', 'New', 'C']);
    const { byStep } = (await user.get(`${campaign.path}/funnel`)).funnel;
    expect(byStep.map(({ stepId, done, position }) => [stepId, done, position])).toEqual([
      [edited[0].id, 1, '1'],
      ['4', 1, '2'],
      ['1', 2, '3'],
      [edited[4].id, 2, '4'],
      ['5', 2, '5'],
      ['6', 0, '6'],
      ['2', 1, null],
    ]);
  });

  test('gives an appended message to a lead that waits for its acceptance', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    const campaign = await user.outreach([person], [{ type: 'invite', note: 'Hi' }]);
    await campaign.lead(person, 'acceptance');
    const { steps } = (await user.get(campaign.path)).campaign;
    await user.patch(campaign.path, { steps: [{ type: 'follow' }, ...steps, message('{Thanks|Thanks}')] });
    await user.world.accept({ member: person.memberId });
    await user.sync();
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 1 });
    expect(await texts(user)).toEqual(['Hi', 'Thanks']);
    const copy = (await user.post(`${campaign.path}/duplicate`)).campaign;
    expect(copy).toMatchObject({ status: 'draft', settings: { trust: 'neither' } });
    expect(copy.steps.map(({ id }) => id)).toEqual(['1', '2', '3']);
  });

  test('drops what waits on a removed step: an approval, an approved text and a hold', async () => {
    const user = await system.account();
    const [asked, approved, held] = await user.friends(3);
    const file = `URL,Hook\n${url(asked)},one\n${url(approved)},two\n${url(held)},`;
    const campaign = await user.outreach(file, [message('Hi {{hook}}'), message('Next')], { approval: true });
    const [stale, second] = [await approval(user, 'Hi one'), await approval(user, 'Hi two')];
    await campaign.lead(held, 'held');
    await user.post('/writes/hold');
    await user.post(`/approvals/${second.id}`, { decision: 'approve' });
    await user.patch(campaign.path, { steps: campaign.steps.slice(1), approval: false });
    await user.post('/writes/release');
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 3 });
    expect(await texts(user)).toEqual(['Next', 'Next', 'Next']);
    expect((await user.send('POST', `/approvals/${stale.id}`, { decision: 'approve' })).status).toBe(409);
  });

  test('sees through a write that is in doubt when its step is removed, and sends it no second time', async () => {
    const user = await system.account({ pace: ['fast', { confirmMinutes: 60 }] });
    const [person] = await user.friends(1);
    await user.fault({ operation: 'send_message', effect: { type: 'lose_answer' } });
    // The first look comes after only two seconds, and must not find the write. The lookup before the send works.
    const outage = { type: 'status', status: 503 };
    await user.fault({ operation: 'conversation_lookup', skip: 1, times: 'always', effect: outage });
    const campaign = await user.outreach([person], [message('In doubt'), message('Next')]);
    await campaign.lead(person, 'verifying');
    await user.patch(campaign.path, { steps: campaign.steps.slice(1) });
    await user.patch(campaign.path, { steps: campaign.steps.toReversed() });
    // The lead takes in both edits before it finds the write.
    await eventually(async () => (await campaign.leads())[0].nextStep?.id === '2');
    await user.clearFaults();
    await user.patch(`/accounts/${user.userId}`, { pace: { confirmMinutes: 0.02 } });
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 1 });
    expect(await texts(user)).toEqual(['In doubt', 'Next']);
    expect((await user.get('/actions')).actions.map(({ status }) => status)).toEqual([
      'completed',
      'completed',
    ]);
  });

  test('asks for approval of what is already queued, once approval is switched on', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    await user.post('/writes/hold');
    const campaign = await user.outreach([person], [message('Hello')]);
    await campaign.lead(person, 'writes_held');
    await user.patch(campaign.path, { approval: true });
    await user.post('/writes/release');
    await approval(user, 'Hello');
    expect(await texts(user)).toEqual([]);
  });

  test('goes by position if no step has an id, and refuses what it cannot tell apart', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], [message('A'), wait('1d'), message('B')]);
    const { path, steps } = campaign;
    for (const [sent, status, cause] of [
      [[wait('1d'), message('B')], 409, 'step 1 is not the step'],
      [[message('New'), wait('1d'), message('A'), wait('1d'), message('B')], 409, 'step 3 is not the step'],
      [[message('B'), wait('1d'), message('A')], 409, 'step 1 is not the step'],
      [[{ ...steps[0], id: '7' }], 400, 'no step of this campaign'],
      [[steps[0], steps[0]], 400, 'an earlier step also has'],
      [[{ ...steps[1], id: '1' }], 400, 'of the type message'],
      [[steps[2], message('{{nothing}}')], 400, 'Step 2: There is no variable'],
    ])
      expect(await refusal(user, 'PATCH', path, { steps: sent })).toMatchObject({
        statusCode: status,
        message: expect.stringContaining(cause),
      });
    const longer = [message('A'), wait('2d'), message('B, reworded'), message('C')];
    const ids = (await user.patch(path, { steps: longer })).campaign.steps.map(({ id }) => id);
    expect(ids).toEqual(['1', '2', '3', expect.stringMatching(/^s/)]);

    await campaign.lead(person, 'delay');
    await user.patch(path, { steps: [steps[1]] });
    await user.patch(path, { steps: [{ ...steps[1], duration: '0s' }, message('A'), message('D')] });
    await user.ended(campaign.id);
    expect(await texts(user), 'words that are typed in again are the same step').toEqual(['A', 'D']);
  });
});

test.concurrent('a removed sender approaches nobody new, and finishes whom it has approached', async () => {
  const user = await system.account({ pace: ['fast', { caps: { invitationsPerDay: 1 } }] });
  const other = await system.account({ of: user, userId: 'other' });
  const known = (await other.friends(500)).map(({ memberId }) => memberId);
  const people = (await user.strangers(12)).filter(({ memberId }) => !known.includes(memberId)).slice(0, 3);
  const campaign = await user.outreach(people, [INVITE, message('Thanks')]);
  await eventually(
    async () =>
      (await campaign.leads()).filter(({ waiting }) => waiting?.reason === 'daily_cap').length === 2,
  );
  const { to: invited } = await eventually(async () => (await user.world.writes())[0]);
  const [paused, moved] = people.filter(({ memberId }) => memberId !== invited);
  await user.post(`${campaign.path}/leads/${paused.publicId}/pause`);

  const { touches, campaign: edited } = await user.patch(campaign.path, { senders: ['other'] });
  expect([edited.senders, touches]).toMatchObject([['other'], { changeSender: 2, keepSender: 1 }]);
  await user.patch('/accounts/main', { pace: 'fast' });
  await user.world.accept({ member: invited });
  await user.sync();
  expect((await campaign.lead(moved, 'acceptance')).sender).toBe('other');
  expect((await campaign.lead(paused, 'paused')).sender).toBe('other');
  expect(
    (
      await campaign.lead(
        people.find(({ memberId }) => memberId === invited),
        'completed',
      )
    ).sender,
  ).toBe('main');
  expect((await user.world.writes()).map(({ to }) => to)).toEqual([invited, invited]);
  expect((await other.world.writes()).map(({ to }) => to)).toEqual([moved.memberId]);

  await user.delete('/accounts/main');
  expect(await other.all(`${campaign.path}/leads`, 'leads')).toHaveLength(3);
});

describe.concurrent('a draft', () => {
  test('does nothing, through any route, until it is started', async () => {
    const user = await system.account();
    const [wanted, stopped, paused, dropped] = await user.friends(4);
    const draft = await user.outreach([dropped, stopped], [message('Old')], { draft: true });
    const { path, id } = draft;
    expect(draft).toMatchObject({
      status: 'draft',
      endedAt: null,
      progress: { waiting: { reason: 'draft' } },
    });
    for (const route of [`${path}/pause`, `${path}/resume`, `/jobs/${id}/resume`])
      expect((await refusal(user, 'POST', route)).action).toContain('/start');
    await user.post(`${path}/leads/${dropped.publicId}/pause`);
    await user.post(`${path}/leads/${stopped.publicId}/stop`);
    const { list } = await user.post('/lists', [wanted, stopped].map(url).join('\n'));
    await user.patch(path, { listId: list.id, steps: [wait('0s'), message('New')] });
    await user.post(`${path}/leads`, url(paused));
    await user.post(`${path}/leads/${paused.publicId}/pause`);
    await system.sql("update jobs set status_changed_at = now() - interval '1 year' where id = $1", [id]);
    await user.patch('/tenant', { retentionDays: 30 });
    for (const part of ['funnel', 'leads?status=queued', 'progress']) await user.get(`${path}/${part}`);
    expect((await user.get('/campaigns?status=draft')).campaigns).toHaveLength(1);
    await expect(system.history(draft.workflowId)).rejects.toThrow('not found');
    expect(await user.requests('profile')).toEqual([]);

    const start = (headers) => user.send('POST', `${path}/start`, undefined, headers);
    for (const _twice of [1, 2])
      expect((await start({ 'idempotency-key': 'k' })).data.campaign.status).toBe('running');
    expect([(await start()).status, (await user.send('DELETE', path)).status]).toEqual([409, 409]);
    await user.waitsFor(id, 'leads_paused');
    expect(await user.world.writes()).toMatchObject([{ to: wanted.memberId, text: 'New' }]);
    await user.post(`${path}/leads/${paused.publicId}/resume`);
    expect((await user.ended(id)).result).toEqual({ completed: 2, stopped: 1 });
  }, 60_000);

  test('can be a crawl, be duplicated, changed and deleted', async () => {
    const user = await system.account();
    const [seed, ...others] = await user.friends(3);
    const draft = await user.crawl({ seeds: [seed.publicId], maxProfiles: 1, draft: true });
    const { campaign: copy } = await user.post(`/campaigns/${draft.id}/duplicate`);
    await user.delete(`/campaigns/${draft.id}`);
    expect((await user.get('/lists')).lists.map(({ name }) => name)).toEqual(['Crawl (copy)']);
    expect(copy.seeds).toEqual([expect.stringContaining(seed.publicId)]);

    const path = `/campaigns/${copy.id}`;
    const changed = { type: 'crawl', name: 'Others', seeds: others.map(url), maxDepth: 0, maxProfiles: 5 };
    expect((await refusal(user, 'PATCH', path, { name: 'Others' })).action).toContain('PUT');
    expect((await user.send('PUT', path, { ...changed, seeds: [] })).status).toBe(400);
    expect((await user.put(path, changed)).campaign).toMatchObject({
      listId: copy.listId,
      progress: { total: 5 },
      counts: { queued: 2 },
    });
    expect((await user.get('/lists')).lists.map(({ name }) => name)).toEqual(['Others']);
    await user.post(`${path}/start`);
    await user.ended(copy.id);
    expect((await user.get(`${path}/people`)).people.map(({ publicId }) => publicId).sort()).toEqual(
      others.map(({ publicId }) => publicId).sort(),
    );
    expect((await user.send('PUT', path, changed)).status).toBe(409);
  });
});

test.concurrent("an agent's key drafts, copies and edits, but causes no send and weakens no safeguard", async () => {
  const owner = await system.account();
  const agent = owner.withKey((await owner.post('/keys', { scope: 'write_with_approval' })).apiKey);
  const [person] = await owner.friends(1);
  const own = await owner.outreach([person], [message('Owner')], {
    draft: true,
    cooldownDays: 0,
    maxPerCompany: 2,
  });
  const { campaign: copy } = await agent.post(`${own.path}/duplicate`, { name: 'Copy' });
  expect(copy.settings).toMatchObject({ approval: 'all', cooldownDays: 90, maxPerCompany: 2 });
  const path = `/campaigns/${copy.id}`;
  const lead = `${path}/leads/${person.publicId}`;
  await agent.post(`${path}/start`);
  await approval(owner, 'Owner');
  await agent.patch(path, {
    steps: [...copy.steps, { type: 'follow' }],
    cooldownDays: 100,
    pace: { dailyLimit: 5 },
  });
  await agent.post(`${lead}/pause`);
  for (const [method, route, body] of [
    ['POST', `${own.path}/start`],
    ['PATCH', own.path, { steps: [message('Agent')] }],
    ['PATCH', own.path, { approval: 'all' }],
    ['DELETE', own.path],
    ...[
      { approval: true },
      { cooldownDays: 90 },
      { maxPerCompany: null },
      { trust: 'list' },
      { pace: {} },
      { exclusive: false },
    ].map((change) => ['PATCH', path, change]),
    ['POST', `${lead}/pause`, { until: '1s' }],
    ['POST', `${lead}/resume`],
  ])
    expect((await agent.send(method, route, body)).status, route + JSON.stringify(body)).toBe(403);
  expect(await owner.world.writes()).toEqual([]);
});
