import { describe, expect, test } from 'vitest';
import { PLACES } from '../../../sandbox/world/vocabulary.js';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ world: { people: 8000 } });
const isLeader = ({ title }) => /^(Co-Founder|Chief|VP|Head|Director)/.test(title);
const isVisible = ({ hidden, anonymous, degree }) => degree > 0 && !hidden && !(anonymous && degree === 3);
const ids = (people) => people.map(({ memberId }) => memberId).sort();

async function dossierOf(user, company, settings) {
  const { jobId } = await user.post('/dossiers', { company, ...settings });
  await user.ended(jobId);
  return (await user.get(`/dossiers/${jobId}`)).dossier;
}

describe("a dossier's figures equal the world's", () => {
  test('for a company of 2,500, past the ceiling of one search', async () => {
    const user = await system.account();
    const company = 'ironbark-freight';
    const kept = (await system.sandbox.company({ company })).staff.filter(({ index }) => index < 5000).length;
    await system.sandbox.hire({ company: 'amberline-studio', start: 5000, count: 3000 });
    await system.sandbox.hire({ company, start: 5000, count: 2500 - kept });
    const truth = await system.sandbox.company({ company, viewer: user.memberId });
    const visible = truth.staff.filter(isVisible);
    const dossier = await dossierOf(user, `https://www.linkedin.com/company/${company}/about/`);

    expect(dossier).toMatchObject({ status: 'complete', company: { name: truth.name, staffCount: 2500 } });
    expect(dossier.people).toMatchObject({
      visible: visible.length,
      listed: 2500,
      anonymous: truth.staff.filter((one) => !one.hidden && !isVisible(one)).length,
    });
    expect(dossier.people.basis).toContain(`${visible.length.toLocaleString('en')} visible of about 2,500`);
    expect(Object.fromEntries(dossier.people.byPlace.map(({ name, count }) => [name, count]))).toEqual(
      Object.fromEntries(
        PLACES.map((name, place) => [name, visible.filter((one) => one.place === place).length]),
      ),
    );
    expect(dossier.people.byFunction.find(({ name }) => name === 'Design').count).toBe(
      visible.filter(({ title }) => /Design|UX/.test(title)).length,
    );
    expect(dossier.leaders.total).toBe(visible.filter(isLeader).length);
    expect(dossier.leaders.people.filter(({ profile }) => profile).map(({ seniority }) => seniority)).toEqual(
      Array(10).fill('executive'),
    );
    expect(await user.requests('profile')).toHaveLength(10);
    expect(ids(dossier.warmPaths.connections)).toEqual(ids(visible.filter(({ degree }) => degree === 1)));
    expect(dossier.warmPaths.secondDegreeTotal).toBe(visible.filter(({ degree }) => degree === 2).length);
    expect(dossier.jobs.openings.map(({ id, title }) => [id, title])).toEqual(
      truth.openings.map(({ id, title }) => [id, title]),
    );
    expect(dossier.posts.posts.map(({ likes }) => likes)).toEqual(
      truth.posts.slice(0, 10).map(({ likes }) => likes),
    );

    const { list } = await user.post(`/dossiers/${dossier.id}/list`, {
      seniorities: ['executive', 'vp', 'director'],
    });
    expect(ids(await user.all(`/lists/${list.id}/leads`, 'leads'))).toEqual(ids(visible.filter(isLeader)));

    const short = await dossierOf(user, truth.id, { maxSearchPages: 3, maxLeaders: 0 });
    expect(short).toMatchObject({
      status: 'partial',
      people: { status: 'partial', basis: expect.stringContaining('stopped after 3 pages') },
    });
    expect(short.changes.leadersLeft).toEqual([]);
    expect(short.changes.leadersNotSeen.length).toBeGreaterThan(50);
  });

  test('for one with no visible staff, which holds up no other', async () => {
    const user = await system.account();
    const { jobs } = await user.post('/dossiers', {
      company: ['quietwater-holdings', 'no-such-company', 'foxglove-systems'],
      maxLeaders: 1,
    });
    const [empty, unknown, usual] = await Promise.all(jobs.map(({ jobId }) => user.ended(jobId)));
    expect(empty.result).toMatchObject({
      status: 'partial',
      sections: {
        people: { status: 'partial', basis: expect.stringContaining('0 visible of about 12.') },
        jobs: { status: 'empty' },
      },
    });
    expect(unknown.error.code).toBe('not_found');
    expect(usual.result.sections.people.status).toBe('complete');
    expect([(await user.events('job_completed')).length, (await user.events('job_failed')).length]).toEqual([
      2, 1,
    ]);
  });

  test('for one whose jobs route fails', async () => {
    const user = await system.account();
    await user.fault({ operation: 'jobs', times: 'always', effect: { type: 'retired' } });
    const dossier = await dossierOf(user, 'heronway-health', { maxLeaders: 1 });
    const { staff } = await system.sandbox.company({ company: 'heronway-health', viewer: user.memberId });
    expect(dossier).toMatchObject({
      status: 'partial',
      jobs: { status: 'failed', basis: expect.stringContaining('410') },
      people: { status: 'complete', visible: staff.filter(isVisible).length },
    });
    expect(await user.file(`/dossiers/${dossier.id}/report?format=markdown`)).toContain('## Hiring (failed)');
  });
});

test('a refresh on a schedule shows who came and went, and calls nobody gone who was merely not seen', async () => {
  const user = await system.account();
  const company = 'cindervale-health';
  const first = await dossierOf(user, company);
  const { staff } = await system.sandbox.company({ company, viewer: user.memberId });
  const [gone, unseen] = staff.filter(isVisible).filter(isLeader);
  const promoted = staff.filter(isVisible).find((one) => !isLeader(one));
  const joiner = (await system.people(20, 4000)).find(
    (one) => !one.anonymous && one.company.slug !== company,
  );
  await system.sandbox.hire({ company: 'junipero-studio', start: gone.index });
  await system.sandbox.updatePerson({ id: unseen.memberId, hidden: true });
  for (const { index } of [promoted, joiner])
    await system.sandbox.hire({ company, start: index, title: 'VP of Sales' });
  await system.sandbox.postJob({ company, title: 'Cheese Buyer' });

  const { schedule } = await user.post(`/dossiers/${first.id}/schedule`, { every: '1w' });
  const handle = system.temporal.schedule.getHandle(schedule.scheduleId);
  const [next] = (await handle.describe()).info.nextActionTimes;
  expect(Math.abs(next - Date.parse(schedule.createdAt) - 7 * 86_400_000)).toBeLessThan(1000);
  await handle.trigger();
  const refreshed = await eventually(async () =>
    (await user.get('/dossiers')).dossiers.find(({ id, endedAt }) => id !== first.id && endedAt),
  );
  const { changes } = (await user.get(`/dossiers/${refreshed.id}`)).dossier;
  expect(changes).toMatchObject({
    headCount: { before: staff.length, after: staff.length },
    leadersLeft: [{ memberId: gone.memberId }],
    leadersNotSeen: [{ memberId: unseen.memberId }],
    newJobs: [{ title: 'Cheese Buyer' }],
  });
  expect(Object.fromEntries(changes.leadersCame.map(({ how, memberId }) => [how, memberId]))).toEqual({
    promoted: promoted.memberId,
    joined: joiner.memberId,
  });
  await user.delete(`/dossier-schedules/${schedule.id}`);
  await expect(handle.describe()).rejects.toThrow(/not found|completed/i);
});

test("strangers' text stays text in a report, which fetches nothing", async () => {
  const user = await system.account();
  const company = 'driftmark-studio';
  const [leader] = (await system.sandbox.company({ company, viewer: user.memberId })).staff
    .filter(isVisible)
    .filter(isLeader);
  await system.sandbox.updatePerson({
    id: leader.memberId,
    firstName: '<script>x</script>',
    lastName: '[a](javascript:b)|',
  });
  await system.sandbox.postJob({ company, title: '"><img src=x>' });
  const { id } = await dossierOf(user, company);
  const [html, markdown] = [
    await user.file(`/dossiers/${id}/report`),
    await user.file(`/dossiers/${id}/report?format=markdown`),
  ];
  expect(html).toContain('&lt;script&gt;');
  expect(html).not.toMatch(/<(script|img|link)|url\(/);
  expect(markdown).toContain('\\<script\\>x\\</script\\> \\[a\\](javascript:b)\\|');
});
