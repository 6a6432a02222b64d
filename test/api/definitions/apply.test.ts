import { expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const say = (text, id) => ({ type: 'message', text, id });
const WAIT = { type: 'wait', duration: '2d' };
const outreach = (steps, more) => ({ key: 'spring', type: 'outreach', name: 'Spring', steps, ...more });
const csv = (...rows) =>
  [
    'URL,Topic',
    ...rows.map(([{ publicId }, topic = 'queues']) => `linkedin.com/in/${publicId},${topic}`),
  ].join('\n');
const bodyOf = (definition, leads, more) => ({
  definition,
  ...(leads && { leadFile: { base64: Buffer.from(leads).toString('base64') } }),
  ...more,
});
const apply = (user, ...given) => user.put('/definitions', bodyOf(...given));
const refusal = async (user, ...given) => (await user.send('PUT', '/definitions', bodyOf(...given))).error;
const sent = async (user) => (await user.world.writes()).map(({ text }) => text);
const exported = async (user, { id }) => (await user.get(`/campaigns/${id}/definition`)).definition;

test('four applies at once make one campaign, and a dry run or a repeat stores nothing', async () => {
  const user = await system.account();
  const leads = csv(...(await user.friends(2)).map((one) => [one]));
  const file = outreach([WAIT, say('About {{topic}}')], { cooldownDays: 5 });
  expect(await apply(user, file, leads, { dryRun: true })).toMatchObject({
    outcome: 'created',
    campaign: null,
    leads: { added: 2 },
  });
  expect([(await user.get('/lists')).lists, (await user.get('/people')).people]).toEqual([[], []]);

  const replies = await Promise.all([1, 2, 3, 4].map(() => apply(user, file, leads)));
  expect(replies.map(({ outcome }) => outcome).sort()).toEqual([
    'created',
    'unchanged',
    'unchanged',
    'unchanged',
  ]);
  const { campaign } = replies[0];
  expect((await user.get('/campaigns')).campaigns).toMatchObject([{ id: campaign.id, status: 'running' }]);

  const shorter = outreach([WAIT, say('On {{topic}}')]);
  const expected = {
    outcome: 'updated',
    touches: { leads: 2 },
    changes: [
      { field: 'cooldownDays', before: 5, after: expect.any(Number) },
      { field: 'steps.2.text', before: 'About {{topic}}', after: 'On {{topic}}' },
    ],
  };
  expect(await apply(user, shorter, leads, { dryRun: true })).toMatchObject({
    ...expected,
    campaign: { version: campaign.version },
  });
  expect((await user.get(`/changes?about=${campaign.id}`)).changes).toHaveLength(1);
  await user.post(`/campaigns/${campaign.id}/pause`);
  expect(await apply(user, shorter, leads)).toMatchObject({ ...expected, status: 'paused' });
  expect((await user.get(`/changes?about=${campaign.id}`)).changes[0]).toMatchObject({
    operation: 'applyDefinition',
    fields: ['cooldownDays', 'steps'],
  });

  await user.post(`/campaigns/${campaign.id}/cancel`);
  expect(await apply(user, shorter, leads)).toMatchObject({
    outcome: 'unchanged',
    warnings: [expect.stringContaining('has ended')],
  });
  expect(await refusal(user, file, leads)).toMatchObject({
    code: 'conflict',
    action: expect.stringContaining('new `key`'),
  });
  await system.sql('delete from jobs where id = $1', [campaign.id]);
  expect((await refusal(user, shorter, leads)).message).toContain('has been deleted');
});

test('steps that are added before a sent one, or reworded, send nothing twice', async () => {
  const user = await system.account();
  const leads = csv(await user.friends(1));
  await apply(user, outreach([say('Thanks for connecting'), WAIT, say('Last')]), leads);
  await eventually(async () => (await sent(user)).length === 1);
  const both = [say('New'), say('Thanks a lot for connecting'), WAIT, say('Last')];
  expect((await refusal(user, outreach(both), leads)).message).toContain('could send a text twice');

  const named = await apply(
    user,
    outreach([say('Thanks for connecting', 'thanks'), WAIT, say('Last')]),
    leads,
  );
  expect(named.outcome).toBe('unchanged');
  const { campaign } = await apply(
    user,
    outreach([say('New'), say('Thanks a lot for connecting', 'thanks'), say('Last')]),
    leads,
  );
  await user.ended(campaign.id);
  expect(await sent(user)).toEqual(['Thanks for connecting', 'Last']);
  expect((await exported(user, campaign)).steps.map(({ id }) => id)).toEqual([
    undefined,
    'thanks',
    undefined,
  ]);
});

test('a changed lead file adds and corrects leads, and keeps what was corrected or removed in Andante', async () => {
  const user = await system.account();
  const [ana, ben, cem, dan, eva] = await user.friends(5);
  const file = outreach([say('About {{topic}}')]);
  const { campaign } = await apply(
    user,
    { ...file, draft: true },
    csv([ana, 'ants'], [ben, 'bees'], [cem, 'cats']),
  );
  await user.patch(`/lists/${campaign.listId}/leads/${ben.publicId}`, { fields: { topic: 'bats' } });
  await user.delete(`/lists/${campaign.listId}/leads/${cem.publicId}`);

  const rows = [
    [ana, 'apes'],
    [ben, 'bees'],
    [cem, 'cats'],
    [dan, 'dogs'],
  ];
  expect(await refusal(user, outreach([say('About {{nothing}}')]), csv(...rows))).toMatchObject({
    code: 'invalid_request',
  });
  expect(await apply(user, file, csv(...rows))).toMatchObject({
    status: 'running',
    leads: { added: 1, corrected: 1 },
  });
  await user.ended(campaign.id);
  expect(await apply(user, file, csv([eva, 'eels']))).toMatchObject({
    status: 'running',
    leads: { added: 1, corrected: 0 },
    warnings: [expect.stringContaining('3 people')],
  });
  await user.ended(campaign.id);
  expect((await sent(user)).sort()).toEqual(['About apes', 'About bats', 'About dogs', 'About eels']);
});

test('an exported campaign has no id of its tenant, changes nothing there, and is the same in another', async () => {
  const [user, other] = [await system.account({ userId: 'first-sender' }), await system.account()];
  const upload = async (to) => (await to.post('/attachments?name=plan.txt', 'The plan')).attachment.id;
  const steps = [
    { type: 'invite', variants: [{ text: 'Hi' }, { text: 'Hello', weight: 2 }] },
    {
      type: 'branch',
      if: 'accepted',
      within: '1 week',
      onTrue: [{ ...say('Here'), attachments: [await upload(user)] }],
    },
  ];
  const made = await user.outreach(await user.strangers(1), steps, {
    approval: true,
    pace: { dailyLimit: 3 },
  });
  const definition = await exported(user, made);
  for (const id of [made.id, made.listId, user.userId, steps[1].onTrue[0].attachments[0]])
    expect(JSON.stringify(definition)).not.toContain(id);
  expect(await refusal(user, { ...definition, key: 'nicer' })).toMatchObject({
    action: expect.stringContaining(definition.key),
  });
  expect(await apply(user, definition)).toMatchObject({ outcome: 'unchanged', campaign: { id: made.id } });

  expect((await refusal(other, definition)).message).toContain('attachment');
  await upload(other);
  expect(await apply(other, definition)).toMatchObject({ outcome: 'created', status: 'draft' });
  const { campaign } = await apply(other, definition, csv(await other.strangers(1)));
  expect(campaign.status).toBe('running');
  expect(await exported(other, campaign)).toEqual(definition);
});

test("a crawl's rules and limits change, and what cannot change is refused by name", async () => {
  const [user, other] = [await system.account(), await system.account()];
  const [seed] = await user.strangers(1);
  const file = {
    key: 'find',
    type: 'crawl',
    name: 'Find',
    seeds: [seed.memberId],
    search: { keywords: 'engineer', location: 'Porto' },
    maxProfiles: 1,
  };
  await apply(user, { ...file, draft: true, order: 'breadth' });
  const { campaign, changes } = await apply(user, file);
  expect(changes.map(({ field }) => field)).toEqual(['order', 'draft']);
  await user.ended(campaign.id);
  for (const same of [file, await exported(user, campaign)])
    expect((await apply(user, same)).changes).toEqual([]);
  expect((await apply(other, await exported(user, campaign))).outcome).toBe('created');

  expect((await refusal(user, { ...file, name: 'Other', seeds: [] })).message).toContain(
    'this crawl: seeds.',
  );
  expect((await refusal(user, outreach([WAIT], { key: 'find' }))).message).toContain(
    'a type cannot be changed',
  );
  expect(await apply(user, { ...file, maxProfiles: 2 })).toMatchObject({
    status: 'running',
    changes: [{ field: 'maxProfiles' }],
  });
});

test("a key is taken once, is freed with its draft, and opens no other account's campaign", async () => {
  const user = await system.account();
  await system.account({ of: user, userId: 'sales' });
  const file = outreach([WAIT], { draft: true });
  const { campaign } = await user.post('/campaigns', file);
  expect((await user.send('POST', '/campaigns', file)).status).toBe(409);
  const colleague = user.as('sales').withKey((await user.post('/keys', { accounts: ['sales'] })).apiKey);
  expect((await refusal(colleague, file)).message).toContain('does not have');
  await user.delete(`/campaigns/${campaign.id}`);
  expect((await apply(colleague, file)).outcome).toBe('created');
});
