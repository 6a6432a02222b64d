import { expect, test } from 'vitest';
import { DAY, MINUTE, SECOND } from '../../../core/time.js';
import { countByDay, outsideWorkingHours, systemForWeeks, zone } from '../../support/calendar.js';
import { eventually } from '../../support/eventually.js';
import { ownSystem } from '../../support/system.js';

const STEPS = [
  { type: 'invite', note: 'Hi {{firstName}}' },
  { type: 'wait', duration: '1d' },
  { type: 'message', text: 'First' },
  { type: 'wait', duration: '2d' },
  { type: 'message', text: 'Second' },
];

async function start() {
  const system = await systemForWeeks();
  const behaviour = { acceptPercent: 35, replyPercent: 40, answerSeconds: 3 * 86_400 };
  const options = { inbox: 'running', pace: { inboxPollSeconds: 6 * 3600 }, timeZone: zone, behaviour };
  const user = await system.account(options);
  const senders = [user, await system.account({ ...options, of: user, userId: 'other' })];
  const people = await system.sandbox.people({ start: 1000, count: 300 });
  const { list } = await user.post(
    '/lists',
    people.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n'),
  );
  const body = {
    type: 'outreach',
    name: 'Outreach',
    listId: list.id,
    senders: ['main', 'other'],
    steps: STEPS,
  };
  const { forecast } = await user.post('/campaigns/preview', body);
  const startedAt = system.clock.now();
  const { campaign } = await user.post('/campaigns', body);
  async function runToEnd() {
    for (let day = 0; day < 150 && (await user.progress(campaign.id)).status !== 'completed'; day++)
      await system.sleep(DAY);
    expect(await user.progress(campaign.id)).toMatchObject({ status: 'completed', done: 300, total: 300 });
  }
  return { system, senders, campaign, forecast, startedAt, runToEnd };
}

async function expectPromisesKept(senders) {
  const all = (await Promise.all(senders.map(({ world }) => world.writes()))).flat();
  expect(new Set(all.map(({ kind, to, text }) => `${kind} ${to} ${text}`)).size).toBe(all.length);
  expect(all.filter(({ kind }) => kind === 'invitation').length).toBeGreaterThan(260);
  for (const sender of senders) {
    const writes = await sender.world.writes();
    const [invitations, messages] = ['invitation', 'message'].map((kind) =>
      writes.filter((write) => write.kind === kind),
    );
    expect(outsideWorkingHours([...writes, ...(await sender.requests('profile'))])).toEqual([]);
    expect(Math.max(...countByDay(invitations).values())).toBeLessThanOrEqual(20);
    expect([...countByDay(invitations).values()][0]).toBe(5);
    expect(Math.max(...countByDay(messages).values())).toBeLessThanOrEqual(50);
    for (const [index, { at }] of invitations.slice(100).entries())
      expect(at - invitations[index].at).toBeGreaterThanOrEqual(7 * DAY);
    const paced = writes.filter(({ kind }) => kind !== 'withdrawal');
    for (const [index, { at }] of paced.slice(1).entries())
      expect(at - paced[index].at).toBeGreaterThanOrEqual(2 * MINUTE);

    const replies = (await sender.world.threads()).flatMap(({ others, messages }) =>
      messages
        .filter(({ text }) => !/^(Hi |First|Second)/.test(text))
        .map(({ at }) => ({ from: others[0], at })),
    );
    expect(replies.length).toBeGreaterThan(5);
    expect(
      writes.filter(({ to, at }) => replies.some((reply) => reply.from === to && reply.at < at)),
    ).toEqual([]);
    // Andante counts from when it began to send the invitation, which is a moment before the sandbox received it.
    for (const { to, at } of writes.filter(({ kind }) => kind === 'withdrawal'))
      expect(at - invitations.find((one) => one.to === to).at).toBeGreaterThan(21 * DAY - 10 * SECOND);
    expect((await sender.get('/usage')).usage.pendingInvitations.used).toBe(0);
  }
}

test('300 leads on two senders run to the end through a pause, an expired session and a weekly limit', async () => {
  const { system, senders, campaign, runToEnd } = await start();
  const [user, other] = senders;
  const writesSince = async (sender, at) => (await sender.world.writes()).filter((write) => write.at > at);

  await system.sleep(2.42 * DAY);
  await user.post(`/campaigns/${campaign.id}/pause`);
  const pausedAt = system.clock.now();
  await system.sleep(2 * DAY);
  for (const sender of senders) expect(await writesSince(sender, pausedAt)).toEqual([]);
  await user.post(`/campaigns/${campaign.id}/resume`);

  await system.sleep(3 * DAY);
  await other.signOut();
  await system.sleep(2 * DAY);
  expect(await other.events('session_expired')).toHaveLength(1);
  await other.renew();

  await user.world.behave({ invitationsPerWeek: 0 });
  const limitedAt = system.clock.now();
  await system.sleep(6 * DAY);
  expect(new Set((await writesSince(user, limitedAt)).map(({ kind }) => kind))).toEqual(new Set(['message']));
  expect((await user.requests('invite')).filter(({ status }) => status === 429)).toHaveLength(1);
  await user.world.behave({ invitationsPerWeek: 1000 });

  await runToEnd();
  await expectPromisesKept(senders);
});

test('undisturbed, the last invitation comes when the forecast said', async () => {
  const { senders, forecast, startedAt, runToEnd } = await start();
  await runToEnd();
  await expectPromisesKept(senders);
  const writes = (await Promise.all(senders.map(({ world }) => world.writes()))).flat();
  const last = Math.max(...writes.filter(({ kind }) => kind === 'invitation').map(({ at }) => at));
  const length = Math.max(...writes.map(({ at }) => at)) - startedAt;
  console.log(
    `The forecast was off by ${(Math.abs(last - Date.parse(forecast.lastInvitationAt)) / DAY).toFixed(2)} of ${(length / DAY).toFixed(1)} days.`,
  );
  expect(Math.abs(last - Date.parse(forecast.lastInvitationAt))).toBeLessThan(0.1 * length);
});

test('a campaign of 100,000 leads opens only a few workflows', async () => {
  const system = await ownSystem();
  const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 0 } }] });
  const file = [
    'First name,URL',
    ...Array.from({ length: 100_000 }, (_, row) => `Lead,linkedin.com/in/lead-${row}`),
  ].join('\n');
  const campaign = await user.outreach(file, STEPS);
  await user.waitsFor(campaign.id, 'daily_cap');
  expect(await user.progress(campaign.id)).toMatchObject({ done: 0, total: 100_000 });
  const open = async () =>
    (await system.temporal.workflow.count(`AndanteCampaignId = "${campaign.id}"`)).count;
  expect(await eventually(async () => (await open()) >= 4 && open())).toBe(4);
  expect(await campaign.leads()).toHaveLength(3);
});
