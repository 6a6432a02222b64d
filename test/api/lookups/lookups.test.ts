import { expect, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('a profile is read in full and stored with its raw answer', async () => {
  const user = await system.account();
  const person = (await system.people(300)).find(({ skills, email }) => skills.length > 20 && email);
  const { profile } = await user.get(
    `/profile/${person.memberId}?contact=true&followers=true&endorsements=true`,
  );
  expect(profile).toMatchObject({
    publicId: person.publicId,
    firstName: person.firstName,
    headline: person.headline,
    followers: person.followers,
    skills: person.skills,
    contact: { email: person.email },
    positions: person.positions.map(({ title, company }) => ({ title, companyName: company.name })),
    educations: person.educations.map(({ school }) => ({ schoolName: school })),
    incomplete: [],
  });
  const stored = await user.get(`/people/${person.memberId}?raw=true`);
  expect(stored.profile).toEqual(profile);
  expect(stored.raw.included).not.toEqual([]);
});

test('an id with accents is one person however it is written, and is encoded once', async () => {
  const user = await system.account();
  const [person] = await system.people(1, 1500);
  await system.sandbox.updatePerson({ id: person.memberId, publicId: 'çetin-example-12' });
  const spellings = [
    'çetin-example-12',
    'linkedin.com/in/%C3%A7etin-example-12',
    'c\u0327etin-example-12',
    person.memberId,
  ];
  for (const id of spellings) await user.get(`/profile/${encodeURIComponent(id)}`);
  expect((await user.get('/people')).people).toMatchObject([
    { publicId: 'çetin-example-12', memberId: person.memberId },
  ]);
  expect((await user.requests('profile'))[1].url).toContain('memberIdentity=%C3%A7etin-example-12&');
});

test('a public id that passes to another member does not make them one person', async () => {
  const user = await system.account();
  const [first, second] = await system.people(2, 1600);
  await user.get(`/profile/${first.memberId}`);
  await system.sandbox.updatePerson({ id: first.memberId, publicId: 'moved-on' });
  await system.sandbox.updatePerson({ id: second.memberId, publicId: first.publicId });
  await user.get(`/profile/${second.memberId}`);
  expect((await user.get('/people')).people).toMatchObject([
    { memberId: first.memberId, publicId: null },
    { memberId: second.memberId, publicId: first.publicId },
  ]);
});

test('a search pages through its hits in order, by its filters', async () => {
  const user = await system.account();
  const everyone = await system.sandbox.people({ start: 0, count: 2000 });
  const { company } = everyone[700];
  const staff = everyone.filter(
    (one) => one.company.id === company.id && !one.hidden && one.memberId !== user.memberId,
  );
  const first = await user.get(`/search/people?currentCompany=${company.id}&limit=49`);
  const second =
    first.nextCursor &&
    (await user.get(`/search/people?currentCompany=${company.id}&limit=49&cursor=${first.nextCursor}`));
  const ids = [...first.results, ...(second?.results ?? [])].map(({ memberId }) => memberId);
  expect(ids).toEqual(staff.map(({ memberId }) => memberId).filter((id) => ids.includes(id)));
  expect(ids.length + first.anonymous + (second?.anonymous ?? 0)).toBe(staff.length);
});

test('a call that must wait answers 202, and its job ends with the result and an event', async () => {
  const user = await system.account({ pace: ['fast', { caps: { searchPagesPerDay: 0 } }] });
  const receiver = await user.listen(['job_completed']);
  const { status, data } = await user.send('GET', '/search/people?keywords=planner');
  expect(status).toBe(202);
  await user.waitsFor(data.jobId, 'daily_cap');
  await user.patch('/accounts/main', { pace: { caps: { searchPagesPerDay: 1 } } });
  const { result } = await user.ended(data.jobId);
  expect(result.results.length).toBeGreaterThan(0);
  expect((await receiver.next('job_completed')).body.data).toMatchObject({
    jobId: data.jobId,
    kind: 'search',
  });
});

test('a used-up search allowance holds searches and nothing else', async () => {
  const user = await system.account();
  await user.fault({ operation: 'search_people', effect: { type: 'search_limit' } });
  await user.waitsFor((await user.get('/search/people?keywords=planner')).jobId, 'search_limit');
  expect((await user.get(`/profile/${user.memberId}`)).profile.memberId).toBe(user.memberId);
});

test('a profile that does not exist is a 404 with the fix', async () => {
  const user = await system.account();
  expect((await user.send('GET', '/profile/nobody-at-all')).error).toMatchObject({
    code: 'profile_not_accessible',
    statusCode: 404,
  });
});
