import { describe, expect, test } from 'vitest';
import { sweepQueues } from '../../../core/queue/sweep.js';
import { HOUR } from '../../../core/time.js';
import { zoneAtHour } from '../../life/world/zones.js';
import { eventually } from '../../support/eventually.js';
import { INVITE, message, texts, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const gap = (seconds) => [{ weight: 1, minSeconds: seconds, maxSeconds: seconds }];
/** It is noon for the account. Near midnight a long gap outlasts a daily cap, and reserved reads are given up. */
async function accountWith(pace) {
  const user = await system.account({ pace: ['fast', pace] });
  await user.patch('/accounts/main', { timeZone: zoneAtHour(12) });
  return user;
}
const setPace = (user, pace) => user.patch('/accounts/main', { pace });
const queueOf = async (user) => (await user.get('/accounts/main/queue')).queue;
const queued = (user, count) =>
  eventually(async () => {
    const queue = await queueOf(user);
    return queue.reduce((sum, item) => sum + item.count, 0) === count && queue;
  });
const written = (user, count) => eventually(async () => (await texts(user)).length >= count && texts(user));
const readProfiles = (user, people) =>
  user.post('/profiles/batch', { profiles: people.map(({ publicId }) => publicId) });

/** Two direct reads, of which the first sleeps through a long gap and the second is parked. */
async function twoWaiting() {
  const user = await accountWith({ gaps: { profile: gap(600) } });
  const [first, ...others] = await system.people(3);
  await user.get(`/profile/${first.publicId}`);
  const jobs = [];
  for (const { publicId } of others) {
    const { jobId } = await user.get(`/profile/${publicId}`);
    jobs.push((await user.get(`/jobs/${jobId}`)).job);
  }
  const waits = jobs.map(({ progress }) => progress.waiting);
  expect(waits.map(({ reason }) => reason)).toEqual(['gap', 'queue']);
  expect(Date.parse(waits[1].until) - Date.parse(waits[0].until)).toBeGreaterThanOrEqual(600_000);
  return { user, next: jobs[0], parked: jobs[1] };
}

describe.concurrent("an account's queue", () => {
  test('gives a follow-up the next turn while invitations wait for their cap, and all say why they wait', async () => {
    const user = await accountWith({ caps: { invitationsPerDay: 1 } });
    const campaign = await user.outreach(await user.strangers(6), [INVITE, message('Thanks')]);
    await user.waitsFor(campaign.id, 'daily_cap');
    await eventually(async () =>
      (await queueOf(user)).find(({ count, budget }) => budget === 'invitation' && count === 3),
    );
    await written(user, 1);
    await setPace(user, { gaps: { write: gap(600) } });
    const [{ to }] = await user.world.writes();
    await user.world.accept({ member: to });
    await user.sync();
    expect((await written(user, 2))[1]).toBe('Thanks');

    const waits = (await campaign.leads())
      .filter(({ nextStep }) => nextStep?.type === 'invite')
      .map(({ waiting }) => waiting);
    expect(waits.map(({ reason }) => reason)).toEqual(Array(3).fill('daily_cap'));
    expect(new Set(waits.map(({ until }) => until.slice(0, 10))).size).toBe(3);
    expect((await user.get('/accounts/main/queue')).spent).toContainEqual(
      expect.objectContaining({
        jobId: campaign.id,
        used: { profile: 4, search: 0, invitation: 1, message: 1, engagement: 0 },
      }),
    );
  });

  test('says of a lead that another has overtaken that it is queued, though it still has its timer', async () => {
    const user = await accountWith({ gaps: { write: gap(600) } });
    const [other, ...people] = await user.friends(4);
    const campaign = await user.outreach(people, [message('A')]);
    const waitingFor = async (reason) =>
      (await campaign.leads()).filter(({ waiting }) => waiting?.reason === reason);
    const storedGaps = async () =>
      (
        await system.sql("select from jobs where campaign_id = $1 and waiting->>'reason' = 'gap'", [
          campaign.id,
        ])
      ).length;
    await eventually(async () => (await user.progress(campaign.id)).done === 1);
    await eventually(async () => (await user.requests('profile')).length === 3);
    await eventually(async () =>
      (await queueOf(user)).find(({ budget, count }) => budget === 'message' && count === 2),
    );
    const { publicId } = await eventually(async () => (await waitingFor('gap'))[0]);
    await user.post(`${campaign.path}/leads/${publicId}/pause`, {});
    await eventually(async () => (await storedGaps()) === 1);
    // This moves the end of the gap. A lead whose exact time is taken would be signalled, and lose its timer.
    await user.post('/send', { profileUrl: other.memberId, message: 'Direct' });
    await user.post(`${campaign.path}/leads/${publicId}/resume`, {});
    await eventually(async () => (await storedGaps()) === 2);
    expect([(await waitingFor('gap')).length, (await waitingFor('queue')).length]).toEqual([1, 1]);
  });

  test('sends direct calls in order and first, and then lets campaigns take turns', async () => {
    const user = await accountWith({ caps: { messagesPerDay: 0 } });
    const friends = await user.friends(9);
    await user.outreach(friends.slice(0, 3), [message('A')]);
    await user.outreach(friends.slice(3, 6), [message('B')]);
    await eventually(async () => (await user.requests('profile')).length === 6);
    for (const [index, { publicId }] of friends.slice(6).entries())
      await user.post('/send', { profileUrl: publicId, message: `${index + 1}` });
    const queue = await queued(user, 9);
    expect(queue.map((item) => [item.class, item.count, item.waiting.reason])).toEqual([
      ...Array(3).fill(['direct', 1, 'daily_cap']),
      ...Array(2).fill(['first_approach', 3, 'daily_cap']),
    ]);
    expect((await user.get('/attention')).items.map(({ count }) => count)).toEqual([3, 3, 3]);

    await setPace(user, { caps: { messagesPerDay: 7 } });
    // Which campaign goes first depends on whose leads were read first.
    expect((await written(user, 7)).join('')).toMatch(/^123(ABAB|BABA)$/);
  });

  test('keeps the reads that outreach needs from a batch, until outreach no longer does', async () => {
    const user = await accountWith({
      caps: { profilesPerDay: 8, invitationsPerDay: 2 },
      gaps: { write: gap(600) },
    });
    const people = await user.strangers(20);
    const campaign = await user.outreach(people.slice(0, 10), [INVITE]);
    await written(user, 1);
    const { jobId } = await readProfiles(user, people.slice(10));
    await user.waitsFor(jobId, 'reads_reserved');
    expect((await user.get('/usage')).usage.profilesPerDay.remaining).toBe(4);
    await user.post(`${campaign.path}/cancel`);
    await user.waitsFor(jobId, 'daily_cap');
  });

  test('finishes one dossier before it begins the next, unless that one is paused', async () => {
    const user = await accountWith({ caps: { searchPagesPerDay: 0 } });
    const ids = [];
    for (const company of ['quietwater-holdings', 'amberline-studio', 'ironbark-freight'])
      ids.push(
        (await user.post('/dossiers', { company, maxLeaders: 0, maxSearchPages: 1, maxJobs: 1 })).jobId,
      );
    await user.waitsFor(ids[0], 'daily_cap');
    // Each has identified its company. The API gives the cap as the reason for all, but only the first has a timer.
    await eventually(async () => (await user.progress(ids[2])).done === 1);
    const isParked = async (id) =>
      (
        await system.sql(
          "select from jobs where id = $1 and waiting->>'reason' = 'queue' and waiting->>'until' is null",
          [id],
        )
      ).length === 1;
    await queued(user, 3);
    await eventually(() => isParked(ids[1]));
    expect((await user.progress(ids[1])).done).toBe(1);
    await user.post(`/jobs/${ids[0]}/pause`);
    await eventually(async () => !(await isParked(ids[1])));
    await user.waitsFor(ids[1], 'daily_cap');
    await user.post(`/jobs/${ids[0]}/resume`);
    await queued(user, 3);

    await setPace(user, { caps: { searchPagesPerDay: 100 } });
    const ends = [];
    for (const id of ids) ends.push((await user.ended(id)).endedAt);
    expect(ends).toEqual(ends.toSorted());
  });

  test("gives a dossier two thirds of the day's reads ahead of a batch, and the batch its turns after that", async () => {
    const user = await accountWith({ caps: { profilesPerDay: 0 } });
    const batch = await readProfiles(user, await system.people(8));
    const company = 'driftmark-health';
    await system.sandbox.hire({ company, start: 900, count: 20, title: 'VP of Sales' });
    const dossier = await user.post('/dossiers', { company, maxIntroducerSearches: 0 });
    await eventually(async () => (await user.progress(dossier.jobId)).done === 4);
    for (const { jobId } of [batch, dossier]) await user.waitsFor(jobId, 'daily_cap');
    await setPace(user, { caps: { profilesPerDay: 9 } });
    await eventually(async () => (await user.requests('profile')).length === 9);
    const { spent } = await user.get('/accounts/main/queue');
    const readsOf = ({ jobId }) => spent.find((one) => one.jobId === jobId).used.profile;
    expect(readsOf(dossier)).toBeGreaterThanOrEqual(6);
    expect(readsOf(batch)).toBeGreaterThanOrEqual(1);
  });

  test('lets a lead who was invited by hand go on when they accept, though the cap keeps them in the list', async () => {
    const user = await accountWith({ caps: { invitationsPerDay: 1 } });
    const people = await user.strangers(6);
    const invited = people.at(-1);
    await user.post('/connect', { profileUrl: invited.memberId, message: 'By hand' });
    const campaign = await user.outreach(people, [INVITE, message('Thanks')]);
    await user.waitsFor(campaign.id, 'daily_cap');
    await eventually(async () => (await user.get('/jobs?kind=own_connections&status=completed')).jobs.length);
    await user.world.accept({ member: invited.memberId });
    await user.sync();
    await campaign.lead(invited, 'completed');
    expect(await texts(user)).toEqual(['By hand', 'Thanks']);
  });

  test('gets no more leads from "visit, wait, invite" than a day\'s invitations can serve', async () => {
    const user = await accountWith({ caps: { invitationsPerDay: 2 } });
    const campaign = await user.outreach(await user.strangers(12), [{ type: 'visit' }, wait('2d'), INVITE]);
    const { until } = await user.waitsFor(campaign.id, 'admission');
    expect(until).toBe((await user.get('/usage')).resetsAt);
    expect(await campaign.leads()).toHaveLength(5);
  });

  test.each([
    ['paused', (user, job) => user.post(`/jobs/${job.id}/pause`)],
    ['cancelled', (user, job) => user.post(`/jobs/${job.id}/cancel`)],
    ['terminated', (_user, job) => system.temporal.workflow.getHandle(job.workflowId).terminate()],
    ['deleted', (_user, job) => system.sql('delete from jobs where id = $1', [job.id])],
  ])('goes on when the job whose turn is next is %s', async (_how, stop) => {
    const { user, next, parked } = await twoWaiting();
    await stop(user, next);
    const workflow = system.temporal.workflow.getHandle(parked.workflowId);
    await eventually(async () => (await workflow.query('progress')).waiting?.reason === 'gap');
  });
});

test('a job that is late for its turn is passed over, and has its place back when it comes', async () => {
  const { user, next, parked } = await twoWaiting();
  const anHourLater = { ...system.store, clock: { now: () => Date.now() + HOUR } };
  const calls = async () =>
    (await system.history(parked.workflowId)).events.filter(
      (event) => event.workflowExecutionSignaledEventAttributes?.signalName === 'turn',
    ).length;
  await sweepQueues(anHourLater, Date.now() + HOUR);
  expect(await calls()).toBe(0);
  await sweepQueues(anHourLater, 0);
  // It is called a second time if the late job comes back after it has taken the turn's time.
  await eventually(async () => (await calls()) >= 1);
  expect((await queued(user, 2)).map(({ jobId }) => jobId)).toEqual([next.id, parked.id]);
});
