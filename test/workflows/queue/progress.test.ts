import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../../core/time.js';
import { mondayBeforeClockChange, zone } from '../../support/calendar.js';
import { eventually, passesSoon } from '../../support/eventually.js';
import { INVITE, message, wait } from '../../support/steps.js';
import { ownSystem, sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const accountWith = (caps) => system.account({ pace: ['fast', { caps }] });
const etaOf = async (user, id) => Date.parse((await user.progress(id)).eta);
/** The accounts are in UTC. */
const daysUntil = (at) => Math.floor(at / DAY) - Math.floor(Date.now() / DAY);
const SEARCH = { search: { keywords: 'engineer' } };

describe.concurrent('progress', () => {
  test("a job whose stored input is broken does not take the other jobs' etas with it", async ({
    onTestFinished,
  }) => {
    const user = await accountWith({ profilesPerDay: 1 });
    const broken = await user.outreach(await user.strangers(1), [wait('2d'), INVITE]);
    await eventually(async () => (await user.progress(broken.id)).waiting?.reason === 'delay');
    const { id } = await user.crawl({ ...SEARCH, maxProfiles: 5 });
    const [{ input }] = await system.sql('select input from jobs where id = $1', [broken.id]);
    const setInput = (value) =>
      system.sql('update jobs set input = $2 where id = $1', [broken.id, JSON.stringify(value)]);
    onTestFinished(() => setInput(input));

    for (const value of [null, {}, { ...input, steps: 1 }]) {
      await setInput(value);
      expect(await etaOf(user, id), JSON.stringify(value)).toBeGreaterThan(Date.now());
    }
  });

  test("a crawl's eta is its preview's, and follows the account's other work and its pace at once", async () => {
    const user = await accountWith({ profilesPerDay: 2 });
    const crawl = { type: 'crawl', ...SEARCH, maxProfiles: 20 };
    const { total, forecast } = await user.post('/campaigns/preview', crawl);
    expect([total, daysUntil(Date.parse(forecast.finishAt))]).toEqual([20, 9]);
    expect(forecast.days.map(({ profiles }) => profiles)).toEqual(Array(10).fill(2));
    expect(await user.requests()).toEqual([]);
    expect((await user.send('POST', '/campaigns/preview', { type: 'crawl' })).error.message).toMatch(
      'nowhere to start',
    );

    const { id, progress } = await user.crawl(crawl);
    expect(daysUntil(Date.parse(progress.eta))).toBe(9);
    await user.waitsFor(id, 'daily_cap');
    const profiles = (await system.people(6, 1500)).map(({ publicId }) => publicId);
    const batch = await user.post('/profiles/batch', { profiles });
    expect([await etaOf(user, batch.jobId), await etaOf(user, id)].map(daysUntil)).toEqual([6, 12]);

    const outreach = await user.outreach(await user.strangers(8), [INVITE]);
    expect(daysUntil(await etaOf(user, id))).toBe(16);
    await user.post(`${outreach.path}/pause`);
    await user.post(`/jobs/${batch.jobId}/cancel`);
    expect(daysUntil(await etaOf(user, id))).toBe(9);
    expect((await user.progress(outreach.id)).eta).toBeNull();
    await user.patch('/accounts/main', { pace: { caps: { profilesPerDay: 1 } } });
    expect(daysUntil(await etaOf(user, id))).toBe(18);
    await user.patch('/accounts/main', { paused: true });
    expect((await user.progress(id)).eta).toBeNull();
  });

  test('dossiers, list sources and waiting calls have an eta from the start, and never one before their next step', async () => {
    const user = await accountWith({ searchPagesPerDay: 1, messagesPerDay: 1 });
    await user.get('/search/people?keywords=sales');
    const [first, second] = await user.friends(2);
    await user.post('/send', { profileUrl: first.publicId, message: 'One' });
    const sent = await user.post('/send', { profileUrl: second.publicId, message: 'Two' });
    const slug = 'quietwater-holdings';
    const ids = [sent.jobId];
    for (const [path, body] of [
      ...Array(3).fill(['/dossiers', { company: slug, maxSearchPages: 2 }]),
      ['/lists/search', SEARCH],
      ['/lists/employees', { company: slug }],
      ['/lists/connections', {}],
    ]) {
      const { jobId } = await user.post(path, body);
      expect(await etaOf(user, jobId), path).toBeGreaterThan(Date.now());
      ids.push(jobId);
    }

    await user.waitsFor(ids.at(-1), 'daily_cap');
    const { jobs } = await user.get('/jobs?status=running');
    const all = ids.map((id) => jobs.find((job) => job.id === id).progress);
    expect(all.filter(({ eta, waiting }) => !eta || eta < (waiting?.until ?? ''))).toEqual([]);
    const [call, ...dossiers] = all.slice(0, 4).map(({ eta }) => Date.parse(eta));
    expect(call - Date.parse(all[0].waiting.until)).toBeLessThan(MINUTE);
    expect(dossiers[1] - dossiers[0]).toBeGreaterThan(2 * DAY);
    expect(dossiers[2] - dossiers[1]).toBeGreaterThan(2 * DAY);
  });

  test('a campaign at its cap says so, and has its funnel in the API and in the Temporal query', async ({
    expect,
  }) => {
    const user = await system.account({
      pace: [
        'fast',
        { caps: { invitationsPerDay: 2 }, gaps: { write: [{ weight: 1, minSeconds: 1, maxSeconds: 1 }] } },
      ],
    });
    const campaign = await user.outreach(await user.strangers(20), [
      INVITE,
      message('Thanks'),
      wait('3d'),
      message('Again'),
    ]);
    const queried = () => system.temporal.workflow.getHandle(campaign.workflowId).query('progress');
    async function shows(funnel) {
      for (const read of [() => user.progress(campaign.id), queried])
        await passesSoon(async () =>
          expect(await read()).toMatchObject({ waiting: { reason: 'daily_cap' }, funnel }),
        );
    }
    expect(campaign.progress).toMatchObject({ funnel: { accepted: 0 }, eta: expect.any(String) });
    await shows({ invited: 2, accepted: 0, messaged: 0, replied: 0 });
    // The last of them is invited in 9 days, and withdrawn after 21 more.
    expect(daysUntil(await etaOf(user, campaign.id))).toBe(30);

    const [{ to: member }] = await user.world.writes();
    await user.world.accept({ member });
    await user.sync();
    await shows({ invited: 2, accepted: 1, messaged: 1, replied: 0 });
    await user.world.message({ member, text: 'Hello' });
    await user.sync();
    await shows({ invited: 2, accepted: 1, messaged: 1, replied: 1 });
    const { progress } = (await user.get('/campaigns')).campaigns[0];
    expect((await user.get(`${campaign.path}/funnel`)).funnel.total).toMatchObject(progress.funnel);
  });
});

test('a campaign names its cap until midnight, and then the working hours', async () => {
  const startAt = mondayBeforeClockChange().set({ hour: 16 }).toMillis();
  const { account, sleep } = await ownSystem({ skipTime: true, startAt });
  const user = await account({ pace: ['default', { caps: { invitationsPerDay: 4 } }], timeZone: zone });
  const { id } = await user.outreach(await user.strangers(8), [INVITE]);
  await sleep(HOUR);
  expect(await user.progress(id)).toMatchObject({ waiting: { reason: 'daily_cap' }, funnel: { invited: 1 } });
  await sleep(8 * HOUR);
  expect((await user.progress(id)).waiting.reason).toBe('working_hours');
});
