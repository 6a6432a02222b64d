import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ world: { people: 2000 } });
const QUICK = { scope: 'quick', maxJobs: 1 };
const RETIRED = { times: 'always', effect: { type: 'retired' } };

async function dossierOf(user, company, settings) {
  const { jobId } = await user.post('/dossiers', { company, ...settings });
  await user.ended(jobId);
  return (await user.get(`/dossiers/${jobId}`)).dossier;
}

/** The people of a company whom the account can see. */
async function staffOf(user, company) {
  const { staff } = await system.sandbox.company({ company, viewer: user.memberId });
  return staff.filter(({ hidden, anonymous, degree }) => degree > 0 && !hidden && !anonymous);
}

const appoint = (company, { index }, title) => system.sandbox.hire({ company, start: index, title });
const changeEvents = (user) => user.events('company_changed');

describe.concurrent('changes', () => {
  test('show a director who becomes CEO and a VP who steps down, past a dossier that saw nobody', async () => {
    const user = await system.account();
    const company = 'cindervale-studio';
    const [director, vp, reworded] = await staffOf(user, company);
    await appoint(company, director, 'Director of Operations');
    await appoint(company, vp, 'VP of Sales');
    await appoint(company, reworded, 'VP of Engineering');
    await dossierOf(user, company);
    await appoint(company, director, 'Chief Executive Officer');
    await appoint(company, vp, 'Account Executive');
    await appoint(company, reworded, 'Vice President, Engineering');

    const other = await dossierOf(user, company, { maxSearchPages: 1, maxLeaders: 0 });
    const { changes } = await dossierOf(user, company);
    const reported = [...(other.changes.leadersChanged ?? []), ...(changes.leadersChanged ?? [])];
    expect(reported.map(({ memberId, how, previousTitle }) => [memberId, how, previousTitle]).sort()).toEqual(
      [
        [director.memberId, 'promoted', 'Director of Operations'],
        [vp.memberId, 'stepped_down', 'VP of Sales'],
      ].sort(),
    );
    expect(changes).toMatchObject({ leadersCame: [], leadersLeft: [], leadersNotSeen: [] });
    expect((await changeEvents(user)).map(({ message }) => message).join()).toContain('Stepped down');
  });

  test('report a job that appeared while its section failed, and nothing from a section that failed', async () => {
    const [user, company] = [await system.account(), 'junipero-health'];
    const settings = { maxLeaders: 0 };
    const first = await dossierOf(user, company, settings);
    await system.sandbox.postJob({ company, title: 'Cheese Buyer' });
    for (const operation of ['jobs', 'search_people']) await user.fault({ operation, ...RETIRED });
    const blind = await dossierOf(user, company, settings);
    expect(blind.changes).toMatchObject({ newJobs: null, leadersNotSeen: [], leadersStatus: 'failed' });
    await user.clearFaults();
    // The account would otherwise rest the failed reads for hours.
    await system.sql("update accounts set operations = '{}' where member_id = $1", [user.memberId]);
    const { changes } = await dossierOf(user, company, settings);
    expect(changes.newJobs).toMatchObject([{ title: 'Cheese Buyer' }]);
    expect(changes).toMatchObject({
      previousId: blind.id,
      comparedWith: { jobs: { id: first.id }, leaders: { id: first.id }, headCount: { id: blind.id } },
      leadersCame: [],
    });
    expect(await changeEvents(user)).toMatchObject([{ changes: { newJobs: [{ title: 'Cheese Buyer' }] } }]);
  });

  test('of a quick dossier cover head count and jobs, and cost no people search', async () => {
    const [user, company] = [await system.account(), 'tarnwick-group'];
    await system.sandbox.postJob({ company, title: 'Cheese Buyer' });
    const queued = await Promise.all([1, 2].map(() => dossierOf(user, company, { scope: 'quick' })));
    expect(queued.filter(({ changes }) => changes)).toHaveLength(1);
    expect(await changeEvents(user)).toEqual([]);
    await system.sandbox.postJob({ company, title: 'Night Porter' });
    const dossier = await dossierOf(user, company, { scope: 'quick' });
    expect(dossier).toMatchObject({
      status: 'complete',
      people: { status: 'skipped' },
      changes: { leadersStatus: 'not_compared', newJobs: [{ title: 'Night Porter' }], closedJobs: [] },
    });
    expect(await changeEvents(user)).toMatchObject([
      { dossierId: dossier.id, name: 'Oxbow Analytics', message: 'New jobs: Night Porter.' },
    ]);
    expect(await user.requests('search_people')).toEqual([]);
  });
});

describe.concurrent('finding companies', () => {
  test.for([
    ['Foxglove Systems, Inc.', 'foxglove-systems'],
    ['https://www.heronway-health.example/about?ref=sheet', 'heronway-health'],
  ])('takes %s', async ([company, slug], { expect }) => {
    const user = await system.account();
    expect((await dossierOf(user, company, { maxLeaders: 0, maxSearchPages: 1 })).company?.slug).toBe(slug);
  });

  test('names each bad value, offers candidates when in doubt, and spoils no others', async () => {
    const user = await system.account();
    const company = [
      'https://www.linkedin.com/in/someone',
      'LARKSPUR LABS GMBH',
      'larkspur.example',
      'Larkspur Labs',
      'Foxglove Sytems',
      'https://facebook.com/ironbark',
      'ironbark.example',
      '',
      'larkspur.example',
    ];
    const { jobs } = await user.post('/dossiers', { company, ...QUICK });
    expect(jobs.map((job) => job.company)).toEqual(company);
    expect(jobs[0].error.message).toContain('linkedin.com/in/someone');
    expect(jobs.at(-1).jobId).toBe(jobs[2].jobId);
    const ended = await Promise.all(jobs.map(({ jobId }) => user.ended(jobId)));
    expect(ended.map(({ result, error }) => result?.company ?? error.choices?.length ?? error.code)).toEqual([
      'invalid_address',
      'Larkspur Labs GmbH',
      'Larkspur Labs, Inc.',
      2,
      4,
      'invalid_address',
      4,
      'invalid_address',
      'Larkspur Labs, Inc.',
    ]);
    expect(ended[3].error.message).toContain('"Larkspur Labs"');
    expect((await user.send('POST', '/dossiers', { company: company[0] })).status).toBe(400);
    expect((await user.send('POST', '/dossiers', {})).error.message).toContain('listId');
  });

  test('names a doubt at once, though the dossiers before it wait for their budget', async () => {
    const user = await system.account({ pace: ['fast', { caps: { searchPagesPerDay: 0 } }] });
    const { jobs } = await user.post('/dossiers', { company: ['Oxbow Analytics', 'Larkspur Labs'] });
    expect((await user.ended(jobs[1].jobId)).error.choices).toHaveLength(2);
    await user.waitsFor(jobs[0].jobId, 'daily_cap');
  });

  test('builds one dossier for a name in several spellings', async () => {
    const user = await system.account();
    const company = ['Foxglove Systems, Inc.', 'FOXGLOVE  SYSTEMS INC'];
    const { jobs } = await user.post('/dossiers', { company, ...QUICK });
    expect(jobs[1].jobId).toBe(jobs[0].jobId);
  });

  test("loses no company of a list behind an earlier row's vaguer name", async () => {
    const user = await system.account();
    const names = ['Larkspur Labs', 'Larkspur Labs GmbH', 'Larkspur Labs, Inc.'];
    const rows = (await system.people(3)).map(({ publicId }, index) => ({
      profileUrl: `https://www.linkedin.com/in/${publicId}`,
      company: names[index],
    }));
    const { list } = await user.post('/lists?name=Targets', rows);
    const { jobs } = await user.post('/dossiers', { listId: list.id, ...QUICK });
    expect(jobs.map(({ company }) => company)).toEqual(names.slice(1));
  });

  test("refuses to compare an id that is not one of the tenant's dossiers", async () => {
    const [user, other] = [await system.account(), await system.account()];
    const { jobId } = await other.post('/dossiers', { company: ['N/A'] });
    for (const path of ['/dossiers/comparison', '/exports/dossiers'])
      expect((await user.send('GET', `${path}?ids=${jobId}`)).error).toMatchObject({
        statusCode: 404,
        message: expect.stringContaining(jobId),
      });
    expect((await other.get(`/dossiers/comparison?ids=${jobId.toUpperCase()}`)).companies).toEqual([]);
  });

  test("builds each company of a list's rows once, and compares the latest dossiers", async () => {
    const user = await system.account();
    const names = ['Ironbark Studio Ltd', 'Glimmerly Health', 'ironbark studio', 'Self-employed'];
    const rows = (await system.people(4)).map(({ publicId }, index) => ({
      profileUrl: `https://www.linkedin.com/in/${publicId}`,
      company: names[index],
    }));
    const { list } = await user.post('/lists?name=Targets', rows);
    const { jobs, rowsWithoutCompany } = await user.post('/dossiers', { listId: list.id, maxLeaders: 0 });
    expect([jobs.map(({ company }) => company), rowsWithoutCompany]).toEqual([names.slice(0, 2), 1]);
    for (const { jobId } of jobs) await user.ended(jobId);
    const full = (await user.get(`/dossiers/${jobs[0].jobId}`)).dossier;
    const quick = await dossierOf(user, 'ironbark-studio', { scope: 'quick' });

    const { companies } = await user.get('/dossiers/comparison');
    expect(companies.map(({ name }) => name)).toEqual(['Ironbark Studio', 'Glimmerly Health']);
    expect(companies[0]).toMatchObject({
      dossierId: quick.id,
      openJobs: quick.jobs.total,
      peopleAsOf: full.asOf,
      leaders: full.leaders.total,
    });
    const table = parse(await user.file('/exports/dossiers'), { columns: true, bom: true });
    expect(table.map(({ name, staffCount }) => [name, Number(staffCount)])).toEqual(
      companies.map(({ name, staffCount }) => [name, staffCount]),
    );
    expect((await user.get(`/dossiers/comparison?ids=${jobs[1].jobId}`)).companies).toEqual([companies[1]]);
  });
});

describe.concurrent('warm paths', () => {
  async function withDistantLeaders(company) {
    const user = await system.account();
    const distant = (await staffOf(user, company)).filter(({ degree }) => degree === 2).slice(0, 2);
    for (const person of distant) await appoint(company, person, 'Chief Executive Officer');
    return { user, ids: distant.map(({ memberId }) => memberId) };
  }

  test('name a connection who knows the leader, and use what is stored before a search', async () => {
    const company = 'bellwether-freight';
    const { user, ids } = await withDistantLeaders(company);
    const first = await dossierOf(user, company, { maxLeaders: 0, maxIntroducerSearches: 100 });
    const searches = (await user.requests('search_people')).length;
    const leader = first.leaders.people.find(({ memberId }) => memberId === ids[0]);
    expect(leader.introducers).not.toEqual([]);
    for (const { memberId } of leader.introducers) {
      const { slug } = (await system.sandbox.person({ id: memberId })).company;
      for (const viewer of [user.memberId, leader.memberId]) {
        const { staff } = await system.sandbox.company({ company: slug, viewer });
        expect(staff.find((one) => one.memberId === memberId).degree).toBe(1);
      }
    }
    expect(await user.file(`/dossiers/${first.id}/report`)).toContain(leader.introducers[0].name);

    const introduced = first.leaders.people.filter(({ introducers }) => introducers?.length).length;
    const second = await dossierOf(user, company, { maxLeaders: 0, maxIntroducerSearches: 100 });
    expect(second.leaders.people).toEqual(first.leaders.people);
    expect(await user.requests('search_people')).toHaveLength(2 * searches - introduced);
  });

  test('keep to their limit, and say so if the search fails', async () => {
    const company = 'emberlock-freight';
    const { user } = await withDistantLeaders(company);
    const settings = { maxLeaders: 0, maxIntroducerSearches: 1 };
    const { leaders } = await dossierOf(user, company, settings);
    expect(leaders.people.filter(({ introducers }) => introducers)).toHaveLength(1);
    const skip = (await user.requests('search_people')).length - 1;
    await user.fault({ operation: 'search_people', skip, ...RETIRED });
    expect(await dossierOf(user, company, settings)).toMatchObject({
      status: 'partial',
      people: { status: 'complete' },
      warmPaths: { status: 'partial' },
    });
  });
});

test.concurrent('a dossier that sees 0 of 12 people is not complete', async () => {
  const dossier = await dossierOf(await system.account(), 'quietwater-holdings');
  expect(dossier).toMatchObject({
    status: 'partial',
    people: { status: 'partial', basis: expect.stringContaining('0 visible of about 12') },
    warmPaths: { status: 'partial' },
  });
});

test.concurrent('a dossier names a doubt outside working hours, and leaves all other reading for those hours', async () => {
  const days = [['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'][(new Date().getUTCDay() + 3) % 7]];
  const user = await system.account({
    pace: ['fast', { workingHours: { days, from: '09:00', to: '18:00' } }],
  });
  const many = Array.from({ length: 11 }, (_, index) => `Company ${index}`);
  const waiting = await user.post('/dossiers', { company: many });
  await user.waitsFor(waiting.jobId, 'working_hours');

  const { jobs } = await user.post('/dossiers', { company: ['Oxbow Analytics', 'Larkspur Labs'] });
  expect((await user.ended(jobs[1].jobId)).error.choices).toHaveLength(2);
  await eventually(async () => (await user.progress(jobs[0].jobId)).done === 1);
  expect((await user.progress(waiting.jobId)).waiting.reason).toBe('working_hours');
  expect(await user.requests('jobs')).toEqual([]);
});
