import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { ownSystem, sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function withAgent(scope) {
  const owner = await system.account();
  return { owner, agent: owner.withKey((await owner.post('/keys', { scope })).apiKey) };
}

test("whatever an agent's key would send waits for the owner, who alone can approve it", async () => {
  const { owner, agent } = await withAgent('write_with_approval');
  const [[friend], [stranger]] = [await owner.friends(1), await owner.strangers(1)];
  const { action } = await agent.post('/send', { profileUrl: friend.publicId, message: 'From the agent' });
  await agent.post('/connect', { profileUrl: stranger.publicId });
  await agent.post('/post', { text: 'A post' });
  await agent.post('/follow', { profileUrl: stranger.publicId });
  expect(action.status).toBe('awaiting_approval');
  await eventually(async () => (await owner.get('/approvals')).approvals.length === 4);

  for (const [method, path, body] of [
    ['POST', `/approvals/${action.id}`, { decision: 'approve' }],
    ['POST', '/approvals', { decision: 'approve', ids: [action.id] }],
    ['PATCH', '/accounts/main', { pace: 'fast' }],
    ['POST', '/keys', { scope: 'write' }],
  ])
    expect((await agent.send(method, path, body)).status, path).toBe(403);
  expect(await owner.world.writes()).toEqual([]);

  await owner.post(`/approvals/${action.id}`, { decision: 'approve', text: 'From the owner' });
  await owner.ended(action.jobId);
  expect(await owner.world.writes()).toMatchObject([{ to: friend.memberId, text: 'From the owner' }]);
});

test("an agent's campaign waits for approval whatever it asks for, even for a step with no text", async () => {
  const { owner, agent } = await withAgent('write_with_approval');
  const [stranger] = await owner.strangers(1);
  const { list } = await agent.post('/lists', `linkedin.com/in/${stranger.publicId}`);
  const { campaign } = await agent.post('/campaigns', {
    type: 'outreach',
    name: 'Agent',
    listId: list.id,
    approval: false,
    steps: [{ type: 'follow' }, { type: 'invite' }],
  });
  for (const [done, type] of ['follow', 'connect'].entries()) {
    const approval = await eventually(async () =>
      (await owner.get('/approvals')).approvals.find((one) => one.type === type),
    );
    expect(await owner.world.writes()).toHaveLength(done);
    await owner.post(`/approvals/${approval.id}`, { decision: 'approve' });
  }
  await eventually(async () => (await owner.world.writes()).length === 2);
  await agent.post(`/campaigns/${campaign.id}/cancel`);
});

test("an agent cannot send through the owner's own campaign", async () => {
  const { owner, agent } = await withAgent('write_with_approval');
  const [first, second] = await owner.strangers(2);
  const campaign = await owner.outreach([first], [{ type: 'invite', note: 'Hi' }], { keepOpen: true });
  await owner.post(`${campaign.path}/pause`);
  const address = `linkedin.com/in/${second.publicId}`;
  for (const [method, path, body] of [
    ['POST', `${campaign.path}/leads`, address],
    ['POST', `/lists/${campaign.listId}/leads`, address],
    ['PATCH', campaign.path, { steps: [{ type: 'invite', note: 'Other' }] }],
    ['POST', `${campaign.path}/resume`],
    ['POST', `/jobs/${campaign.id}/resume`],
  ])
    expect((await agent.send(method, path, body)).status, path).toBe(403);
});

test("a colleague works on their own account, and what they do bears their key's name", async () => {
  const owner = await system.account();
  const sales = await system.account({ of: owner, userId: 'sales' });
  const { key } = await owner.post('/keys', { name: 'Sales desk', accounts: ['sales'] });
  const rotated = await owner.post(`/keys/${key.id}/rotate`);
  expect(rotated.key).toMatchObject({ name: 'Sales desk', accounts: ['sales'] });
  const colleague = owner.as().withKey(rotated.apiKey);
  const [friend, other] = await sales.friends(2);
  const steps = [{ type: 'message', text: 'From the campaign' }];
  const own = await sales.outreach([friend], steps, { approval: true });
  const shared = await sales.outreach([other], [{ type: 'wait', duration: '1d' }, ...steps], {
    senders: ['sales', 'main'],
  });
  const visible = async () => (await colleague.get('/campaigns')).campaigns.map(({ id }) => id);
  expect(await visible()).toEqual([own.id]);
  expect((await colleague.send('POST', `${shared.path}/pause`)).status).toBe(404);

  await colleague.patch(own.path, { name: 'Renamed' });
  const { id } = await eventually(async () => (await colleague.get('/approvals')).approvals[0]);
  const approved = await colleague.post(`/approvals/${id}`, { decision: 'approve' });
  expect(approved.action).toMatchObject({ createdBy: null, decidedBy: 'Sales desk' });
  await colleague.ended(own.id);
  const send = () =>
    colleague.post(
      '/send',
      { profileUrl: friend.publicId, message: 'By hand' },
      { 'idempotency-key': 'once' },
    );
  const [{ action }] = [await send(), await send()];
  expect(action).toMatchObject({ status: 'completed', createdBy: 'Sales desk' });
  await sales.sync();
  expect((await colleague.get(`/conversations/${action.conversationId}/messages`)).messages).toMatchObject([
    { text: 'From the campaign', sentBy: null, approvedBy: 'Sales desk' },
    { text: 'By hand', sentBy: 'Sales desk', approvedBy: null },
  ]);
  expect((await colleague.get(`/changes?about=${own.id}`)).changes).toMatchObject([
    { madeBy: 'Sales desk', operation: 'editCampaign', fields: ['name'], name: 'Renamed' },
    { madeBy: 'Owner', operation: 'createCampaign' },
  ]);
  expect((await colleague.get('/changes')).changes.map(({ about }) => about)).toEqual([
    action.id,
    id,
    own.id,
  ]);

  // A limited key could not make another, so it is no last key.
  const [first] = (await owner.get('/keys')).keys;
  expect((await owner.send('DELETE', `/keys/${first.id}`)).status).toBe(409);
  await owner.delete('/accounts/sales');
  await system.account({ of: owner, userId: 'sales' });
  expect((await colleague.get('/accounts')).accounts).toEqual([]);
});

test('a read key reads, and starts nothing', async () => {
  const { agent } = await withAgent('read');
  expect((await agent.get('/accounts')).accounts).toHaveLength(1);
  expect((await agent.send('POST', '/sync')).error).toMatchObject({
    code: 'forbidden',
    message: expect.stringContaining('scope read'),
  });
});

test('a key has one rate over all API processes, is told when to come back, and other keys go on', async () => {
  const limited = await ownSystem({ environment: { ANDANTE_REQUESTS_PER_MINUTE: '200' } });
  const urls = [limited.url, (await limited.anotherApi()).url];
  const [busy, quiet] = [await limited.tenant(), await limited.tenant()];
  const ask = (index) =>
    fetch(`${urls[index % 2]}/api/tenant`, { headers: { authorization: `Bearer ${busy.key}` } });
  const replies = await Promise.all(Array.from({ length: 240 }, (_none, index) => ask(index)));
  const refused = replies.filter(({ status }) => status === 429);
  expect(refused).toHaveLength(40);
  expect(Number(refused[0].headers.get('retry-after'))).toBeGreaterThan(0);
  expect((await quiet.send('GET', '/tenant')).status).toBe(200);

  const now = vi.spyOn(limited.clock, 'now').mockImplementation(() => Date.now() + 61_000);
  onTestFinished(() => now.mockRestore());
  expect([(await ask(0)).status, (await ask(1)).status]).toEqual([200, 200]);
});
