import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { INVITE } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const items = async (user) => (await user.get('/attention')).items;
const listed = (user, kind) => eventually(async () => (await items(user)).find((item) => item.kind === kind));
const cleared = (user) => eventually(async () => (await items(user)).length === 0);
const setCaps = (user, caps) => user.patch('/accounts/main', { pace: { caps } });

describe.concurrent('what cannot go on by itself is listed', () => {
  test('a message and a campaign on a paused account, but not the pause alone', async () => {
    const user = await system.account();
    const [friend] = await user.friends(1);
    await user.patch('/accounts/main', { paused: true });
    expect(await items(user)).toEqual([]);
    await user.post('/send', { profileUrl: friend.memberId, message: 'Hello' });
    expect(await items(user)).toMatchObject([
      { kind: 'account_paused', count: 1, userId: 'main', message: expect.stringContaining('1 message') },
    ]);
    const campaign = await user.outreach(await user.strangers(1), [INVITE]);
    await eventually(async () => (await items(user)).some(({ campaignId }) => campaignId === campaign.id));
    // A campaign that its owner has paused would not go on anyway.
    await user.post(`${campaign.path}/pause`);
    expect(await items(user)).toHaveLength(1);
    expect((await user.get('/attention')).paused).toMatchObject([
      { kind: 'sync_paused', userId: 'main' },
      { kind: 'work_paused', campaignId: campaign.id },
    ]);
    await user.patch('/accounts/main', { paused: false });
    await cleared(user);
  });

  test('a crawl under a cap of 0, but not under a cap that is spent for today', async () => {
    const user = await system.account();
    await setCaps(user, { profilesPerDay: 0 });
    const { id } = await user.crawl({ seeds: (await system.people(2)).map(({ publicId }) => publicId) });
    expect(await listed(user, 'daily_cap')).toMatchObject({ campaignId: id, userId: 'main' });
    await setCaps(user, { profilesPerDay: 1 });
    await eventually(async () => {
      const { waiting } = await user.progress(id);
      return waiting?.reason === 'daily_cap' && waiting.until;
    });
    expect(await items(user)).toEqual([]);
  });

  test.each([
    ['invitationsPerDay', 'daily_cap'],
    ['invitationsPerWeek', 'weekly_cap'],
    ['pendingInvitations', 'pending_cap'],
  ])('a campaign with %s at 0', async (cap, kind) => {
    const user = await system.account();
    await setCaps(user, { [cap]: 0 });
    const { id } = await user.outreach(await user.strangers(1), [INVITE]);
    await listed(user, kind);
    expect(await items(user)).toMatchObject([{ count: 1, campaignId: id }]);
  });

  test("a campaign whose hours no longer meet its sender's", async () => {
    const on = (day) => ({ workingHours: { days: [day], from: '09:00', to: '10:00' } });
    const user = await system.account();
    await user.patch('/accounts/main', { paused: true });
    const { id } = await user.crawl({ seeds: [(await system.people(1))[0].publicId], pace: on('tue') });
    await user.patch('/accounts/main', { paused: false, pace: on('mon') });
    expect(await listed(user, 'working_hours')).toMatchObject({ campaignId: id });
  });

  test('an inbox that cannot be read, or whose workflow was ended', async () => {
    const user = await system.account();
    await user.fault({ urlIncludes: 'Conversations', times: 'always', effect: { type: 'malformed' } });
    await user.sync();
    expect(await listed(user, 'sync_failing')).toMatchObject({ userId: 'main' });
    await user.post(`/jobs/${(await user.get('/inbox')).inbox.jobId}/cancel`);
    expect(await listed(user, 'sync_stopped')).toMatchObject({ userId: 'main' });
  });

  test('reads that LinkedIn has retired, until a HAR file has been checked', async () => {
    const user = await system.account();
    const viewer = user.memberId;
    await system.sandbox.retireIds({ viewer, withOlderRoutes: true });
    await user.ended((await user.post('/diagnosis')).jobId);
    await listed(user, 'operation_unavailable');
    const { checks } = await user.post(
      '/operations/ids',
      JSON.stringify(await system.sandbox.har({ viewer })),
    );
    await cleared(user);
    expect(checks).toMatchObject([{ userId: 'main' }]);
  });
});
