import { expect, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const [RETIRED, ALWAYS] = [{ type: 'retired' }, { times: 'always' }];

const operationsOf = async (user) =>
  Object.fromEntries((await user.get('/operations')).operations.map((one) => [one.operation, one]));
const withStatus = async (user, ...statuses) =>
  Object.values(await operationsOf(user)).flatMap((one) =>
    statuses.includes(one.status) ? one.operation : [],
  );
const diagnose = async (user) => user.ended((await user.post('/diagnosis')).jobId);
const collect = async (user, path, body) => user.ended((await user.post(path, body)).jobId);
const reasons = ({ missing }) => missing.map(({ reason }) => reason);

test('when every id is retired, work parks without a storm, and a HAR file lets it finish', async () => {
  const user = await system.account({ history: { threads: 3 }, salesNavigator: true });
  const other = await system.account();
  const receiver = await user.listen(['operation_unavailable']);
  const [seed, known] = await system.people(2);
  const friends = (await user.friends(8)).slice(-2);
  await user.get(`/profile/${known.memberId}`);
  const stored = () =>
    Promise.all([user.get(`/people/${known.memberId}`), user.get('/people'), user.get('/conversations')]);
  await user.sync();
  const before = await stored();
  const viewer = user.memberId;
  await system.sandbox.retireIds({ viewer, withOlderRoutes: true });
  const first = (await user.requests()).length;

  await diagnose(user);
  expect(await withStatus(user, 'unavailable')).toEqual([
    'profile',
    'also_viewed',
    'member_posts',
    'people_search',
    'company_search',
    'typeahead',
    'connections',
    'job_search',
    'inbox_changes',
    'conversations',
    'sent_invitations',
    'received_invitations',
    'notifications',
  ]);
  expect((await user.send('GET', `/profile/${known.memberId}`)).error).toMatchObject({
    code: 'linkedin_unexpected',
    action: expect.stringContaining('HAR'),
  });
  expect(await stored()).toEqual(before);
  const { profile } = await operationsOf(user);
  expect(profile).toMatchObject({
    lastSuccessAt: expect.any(String),
    userIds: ['main'],
    action: expect.stringContaining('andante learn'),
  });
  for (const name of ['connections', 'sent_invitations'])
    expect((await operationsOf(user))[name]).toMatchObject({
      page: null,
      action: expect.stringContaining('may not have its id'),
    });
  expect(Date.parse(profile.restingUntil) - Date.parse(profile.failingSince)).toBeGreaterThan(3_600_000);
  expect((await receiver.next('operation_unavailable')).body.data).toMatchObject({
    userId: 'main',
    action: expect.any(String),
  });

  const afterDiagnosis = (await user.requests()).length;
  const jobs = [
    (await user.crawl({ seeds: [seed.publicId], maxProfiles: 4 })).id,
    (await user.crawl({ search: { keywords: 'planner' }, maxDepth: 0, maxProfiles: 3 })).id,
    (await user.post('/lists/search', { search: { keywords: 'sales', location: 'Porto' }, maxResults: 5 }))
      .jobId,
  ];
  const outreach = await user.outreach(friends, [{ type: 'message', text: 'Hello {{firstName}}' }]);
  for (const id of jobs) await user.waitsFor(id, 'operation_unavailable');
  for (const friend of friends) await outreach.lead(friend, 'operation_unavailable');
  expect(await user.requests()).toHaveLength(afterDiagnosis);
  expect(afterDiagnosis - first).toBeLessThan(60);

  const har = await system.sandbox.har({ viewer });
  const { learnt, checks } = await user.post('/operations/ids', JSON.stringify(har));
  expect(learnt.map(({ id }) => id).join()).not.toContain('a'.repeat(32));
  const ended = await Promise.all([...jobs, outreach.id].map(user.ended));
  expect(ended.map(({ result }) => result)).toMatchObject([
    { status: 'complete', visited: 4 },
    { status: 'complete', failed: 0, visited: 3 },
    { status: 'complete', leads: 5 },
    {},
  ]);
  expect((await user.world.writes()).map(({ to }) => to).sort()).toEqual(
    friends.map(({ memberId }) => memberId).sort(),
  );
  expect((await operationsOf(user)).sales_search.learntIds).toMatchObject([{ state: 'untried' }]);

  await user.ended(checks[0].jobId);
  expect(await withStatus(user, 'unavailable', 'failing', 'degraded')).toEqual([]);
  expect((await operationsOf(user)).notifications.learntIds).toMatchObject([{ state: 'trusted' }]);
  expect((await user.events('operation_recovered')).length).toBe(
    (await user.events('operation_unavailable')).length,
  );
  expect(Object.values(await operationsOf(other)).flatMap(({ learntIds }) => learntIds)).toEqual([]);

  const cookie = /li_at=([^;]+)/.exec(har.log.entries[0].request.headers[0].value)[1];
  expect(JSON.stringify([system.logs, await system.sql('select * from learnt_ids, jobs')])).not.toContain(
    cookie,
  );

  // The same again, now for the reads that the first diagnosis could not reach, since others lead to them.
  const { id: companyId, openings } = await system.sandbox.company({ company: 'foxglove-health' });
  for (const operation of [
    'profile_top_card',
    'profile_components',
    'contact_info',
    'company',
    'company_posts',
    'job_posting',
    'conversation_lookup',
    'messages',
    'seen_receipts',
  ])
    await user.fault({ operation, effect: RETIRED, ...ALWAYS });
  await diagnose(user);
  expect(await withStatus(user, 'unavailable')).toEqual([
    'degree',
    'followers',
    'contact',
    'endorsements',
    'company',
    'company_posts',
    'job_posting',
    'thread_lookup',
    'messages',
    'older_messages',
    'seen_receipts',
  ]);
  for (const path of [`/company/${companyId}`, `/job-postings/${openings[0].id}`])
    expect((await user.send('GET', path)).error.code).toBe('linkedin_unexpected');
});

test('a campaign finds out by itself whether the operation is gone or only one profile is odd', async () => {
  const [stopped, bothered] = [await system.account(), await system.account()];
  const [first, second] = await system.people(2);
  await stopped.fault({ operation: 'profile', effect: RETIRED, ...ALWAYS });
  await bothered.fault({ subject: first.memberId, effect: { type: 'malformed' }, ...ALWAYS });
  const fields = { seeds: [first.publicId, second.publicId], maxDepth: 0 };
  const [parked, partial] = [await stopped.crawl(fields), await bothered.crawl(fields)];

  await stopped.waitsFor(parked.id, 'operation_unavailable');
  expect((await stopped.get(`/campaigns/${parked.id}`)).campaign.counts).toMatchObject({
    queued: 2,
    failed: 0,
  });
  expect(await stopped.requests('profile')).toHaveLength(12);
  const { result } = await bothered.ended(partial.id);
  expect([result, reasons(result)]).toMatchObject([{ status: 'partial', visited: 1, failed: 1 }, ['failed']]);
  expect(await bothered.events('operation_unavailable')).toEqual([]);

  const { answers } = await bothered.get('/operations/report');
  expect(answers).toHaveLength(4);
  expect(answers[0]).toMatchObject({
    operation: 'profile',
    status: 200,
    shape: { data: { entityUrn: expect.any(String) } },
  });
});

test('a learnt id whose answer is for another query is never trusted', async () => {
  const user = await system.account();
  const [person] = await system.people(1);
  const id = `voyagerIdentityDashProfiles.${'b'.repeat(32)}`;
  const url = `https://www.linkedin.com/voyager/api/graphql?variables=(memberIdentity:x)&queryId=${id}`;
  const har = { log: { entries: [{ request: { method: 'GET', url } }] } };
  expect((await user.post('/operations/ids', har)).learnt).toMatchObject([{ name: 'contactInfo', id }]);
  const body = {
    data: { identityDashProfilesByMemberIdentity: { elements: [{ entityUrn: 'urn:li:fsd_profile:x' }] } },
  };
  await user.fault({ urlIncludes: id, effect: { type: 'status', status: 200, body }, ...ALWAYS });
  await user.fault({ operation: 'contact_info', effect: RETIRED, ...ALWAYS });
  for (let read = 0; read < 4; read++)
    expect((await user.get(`/profile/${person.memberId}?contact=true`)).profile).toMatchObject({
      contact: null,
      incomplete: ['contact'],
    });
  expect((await operationsOf(user)).contact.learntIds).toEqual([{ id, state: 'rejected' }]);
  expect((await user.requests()).filter((request) => request.url.includes(id))).toHaveLength(3);

  expect((await user.delete('/operations/ids')).forgotten).toBe(1);
  for (const bad of ['{"log": {"entries": [{"cookie": "li_at=SECRET"', '[]'])
    expect((await user.send('POST', '/operations/ids', bad)).error).toMatchObject({
      code: 'invalid_file',
      message: expect.not.stringContaining('SECRET'),
    });
});

test('a crawl that loses "people also viewed" stops asking for it, and says so', async () => {
  const user = await system.account();
  const receiver = await user.listen(['job_completed']);
  await user.fault({ urlIncludes: 'browsemap', effect: { type: 'status', status: 500 }, ...ALWAYS });
  const { id } = await user.crawl({ seeds: (await system.people(8)).map(({ publicId }) => publicId) });
  const { result } = await user.ended(id);
  expect(result).toMatchObject({
    status: 'partial',
    visited: 8,
    missing: [{ reason: 'unavailable', message: expect.stringContaining('8 of') }],
  });
  expect(new Set((await user.requests('also_viewed')).map(({ subject }) => subject)).size).toBe(3);
  expect((await user.get(`/campaigns/${id}`)).campaign.missing).toEqual(result.missing);
  expect((await receiver.next('job_completed')).body.data.result).toEqual(result);
});

test('a search that is cut to three hits is never called whole', async () => {
  const user = await system.account();
  await user.fault({ operation: 'search_people', effect: { type: 'quiet_search_limit' }, ...ALWAYS });
  await user.fault({ operation: 'jobs', effect: { type: 'own_place' }, ...ALWAYS });
  expect(reasons(await user.get('/search/people?keywords=sales'))).toContain('cut_short');
  const company = 'foxglove-health';
  const [list, staff, crawl, dossier] = await Promise.all([
    collect(user, '/lists/search', { search: { keywords: 'sales' }, maxResults: 5 }),
    collect(user, '/lists/employees', { company }),
    user
      .crawl({ search: { keywords: 'sales' }, maxDepth: 0, maxProfiles: 1 })
      .then(({ id }) => user.ended(id)),
    collect(user, '/dossiers', { company, maxLeaders: 0 }),
  ]);
  for (const { result } of [list, staff, crawl, dossier]) expect(result.status).toBe('partial');
  expect(staff.result.isWhole).toBe(false);
  const report = await user.file(`/dossiers/${dossier.id}/report?format=markdown`);
  expect(report).toMatch(/monthly search limit/);
  expect(report).toMatch(/Hiring \(partial\)[^#]*openings elsewhere are left out/);

  await user.clearFaults();
  await user.fault({ operation: 'search_people', skip: 1, effect: { type: 'search_limit' } });
  const { jobId } = await user.post('/lists/search', { search: { keywords: 'sales' } });
  const { until } = await user.waitsFor(jobId, 'search_limit');
  expect(new Date(until).toLocaleString('en-GB', { timeZone: 'America/Los_Angeles' })).toMatch(
    /^01\/.*00:00:00$/,
  );
  expect(await system.sql('select state from jobs where id = $1', [jobId])).toMatchObject([
    { state: { start: 25 } },
  ]);
});

test('a poorer answer does not overwrite a good one', async () => {
  const user = await system.account();
  const person = (await system.people(50)).find(({ skills }) => skills.length > 2);
  const path = `/profile/${person.memberId}`;
  const { profile } = await user.get(`${path}?endorsements=true`);
  await user.fault({ urlIncludes: 'FullProfile', effect: RETIRED, ...ALWAYS });
  await user.fault({ operation: 'profile_section', effect: { type: 'malformed' }, skip: 3 });
  expect((await user.get(path)).profile).toMatchObject({
    location: null,
    incomplete: ['languages', 'location'],
  });
  expect((await user.get(`/people/${person.memberId}`)).profile).toEqual({
    ...profile,
    incomplete: expect.any(Array),
  });
  expect((await operationsOf(user)).profile.status).toBe('degraded');
});
