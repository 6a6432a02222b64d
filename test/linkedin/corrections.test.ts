import { describe, expect, test } from 'vitest';
import { sharedSandbox } from '../support/voyager.js';

const signIn = sharedSandbox();
const PAGE = { start: 0, count: 10 };
const [RETIRED, ALWAYS] = [{ type: 'retired' }, { times: 'always' }];
const status = (code) => ({ type: 'status', status: code });

describe('the monthly search limit', () => {
  test('is known by its marker, however many hits come with it', async () => {
    const { linkedin, fault } = await signIn();
    await fault({ type: 'search_limit' });
    await expect(linkedin.searchPeople({ keywords: 'sales' }, PAGE)).rejects.toMatchObject({
      kind: 'search_limit',
    });
  });

  test('is not read into an ordinary upsell card, or into what a member writes', async () => {
    const { linkedin, sandbox, someone } = await signIn();
    const { memberId } = await someone(({ anonymous }) => !anonymous);
    await sandbox.updatePerson({ id: memberId, headline: 'Zookeeper UPSELL_LIMIT' });
    expect((await linkedin.searchPeople({ keywords: 'zookeeper' }, PAGE)).people).toMatchObject([
      { memberId },
    ]);
  });
});

test("a job search with no place is worldwide, and tells if LinkedIn took the member's own", async () => {
  const { linkedin, sandbox, fault } = await signIn();
  const { id: companyId, openings } = await sandbox.company({ company: 'foxglove-health' });
  const search = () => linkedin.searchJobs({ companyId }, { start: 0, count: 50 });
  expect(await search()).toMatchObject({ items: openings.map(({ id }) => ({ id })), isOtherPlace: false });
  await fault({ type: 'own_place' });
  expect((await search()).isOtherPlace).toBe(true);
});

describe('"people also viewed"', () => {
  async function sidebar(prepare) {
    const client = await signIn();
    const person = await client.sandbox.person({ id: (await client.someone()).memberId });
    const people = await Promise.all(person.alsoViewed.map((id) => client.sandbox.person({ id })));
    await prepare?.(client);
    expect(await client.linkedin.alsoViewed(person)).toMatchObject(
      people.map(({ publicId, firstName, headline }) => ({ publicId, firstName, headline })),
    );
    return (await client.requests()).map(({ method }) => method);
  }

  test('comes from the component stream in one request', async () => {
    expect(await sidebar()).toEqual(['POST']);
  });

  test.each([401, 403, 404, 500])('comes from the query if the stream answers %i', async (code) => {
    expect(await sidebar(({ fault }) => fault(status(code)))).toEqual(['POST', 'GET']);
  });
});

describe('a 500', () => {
  test('does not hide the next strategy, and sets its own back', async () => {
    const { linkedin, fault, requests } = await signIn();
    await fault(status(500), { urlIncludes: 'b0928897', ...ALWAYS });
    for (let read = 0; read < 3; read++) await linkedin.searchPeople({ keywords: 'sales' }, PAGE);
    expect((await requests()).map((request) => request.status)).toEqual([500, 200, 500, 200, 200]);
  });

  test('is an outage if no strategy works, and only its first is repeated', async () => {
    const { linkedin, fault, requests } = await signIn();
    await fault(RETIRED);
    await fault(status(500), ALWAYS);
    await expect(linkedin.searchPeople({ keywords: 'sales' }, PAGE)).rejects.toMatchObject({
      kind: 'unavailable',
    });
    expect((await requests()).map((request) => request.status)).toEqual([410, 500, 500, 500, 500]);
  });
});

test('the thread with a person is found by another hash, and with none', async () => {
  const { linkedin, sandbox, memberId, fault, someone } = await signIn();
  const person = await someone();
  expect((await linkedin.composeOptions(person.memberId)).threadId).toBeNull();
  const { threadId } = await sandbox.message({ viewer: memberId, member: person.memberId, text: 'Hello' });
  await fault(RETIRED, { urlIncludes: '9c3ab648', ...ALWAYS });
  expect(await linkedin.threadsWith(person.memberId)).toMatchObject([{ threadId }]);
  expect((await linkedin.composeOptions(person.memberId)).threadId).toBe(threadId);
});

test('endorsements are read from inside the tabs, in one request', async () => {
  const { linkedin, someone, requests } = await signIn();
  const person = await someone(({ skills }) => skills.length > 3);
  expect((await linkedin.profile(person, { endorsements: true })).profile.skills).toEqual(person.skills);
  expect(await requests('profile_components')).toHaveLength(1);
});

test('a sent invitation with no state is pending, also on a card that points to it from its buttons', async () => {
  const { linkedin, sandbox, memberId, someone, fault } = await signIn();
  const { connections } = await sandbox.person({ id: memberId });
  const person = await someone(
    (one) => one.index % 2 === 1 && one.lacksRelationship && !connections.includes(one.memberId),
  );
  await sandbox.invite({ viewer: memberId, member: person.memberId, fromOwner: true });
  expect((await linkedin.profile(person)).profile.invitationPending).toBe(true);
  await fault(RETIRED, { urlIncludes: 'WebTopCardCore', ...ALWAYS });
  expect((await linkedin.profile(person)).profile.invitationPending).toBe(true);
});

test('a posting is read in both forms, and is not called on-site where nothing says so', async () => {
  const { linkedin, sandbox, fault } = await signIn();
  const { openings, name } = await sandbox.company({ company: 'foxglove-health' });
  const { id, title } = openings.find((opening) => Number(opening.id) % 3 === 0);
  const posting = await linkedin.posting(id);
  expect(posting).toMatchObject({ title, company: name, employmentType: 'Full-time', remote: true });
  await fault(RETIRED);
  expect(await linkedin.posting(id)).toEqual({ ...posting, remote: null });
});

test('connections come from a second route when the first is retired', async () => {
  const { linkedin, sandbox, memberId } = await signIn();
  const page = await linkedin.connections(PAGE);
  expect(page.connections).toHaveLength(10);
  await sandbox.retireIds({ viewer: memberId });
  expect(await linkedin.connections(PAGE)).toEqual(page);
});

test('the page after a short page of connections skips nobody', async () => {
  const { linkedin, fault } = await signIn();
  await fault({ type: 'short_page' });
  expect((await linkedin.connections(PAGE)).nextStart).toBe(1);
});

test.each([
  [200, { data: { code: 'SOME_NEW_LIMIT' }, included: [] }, 'refused'],
  [200, { value: { code: 'LIMIT_V2_REACHED' } }, 'refused'],
  [500, { code: 'SOME_NEW_LIMIT' }, 'refused'],
  [500, { code: 'INTERNAL_SERVER_ERROR' }, 'unclear'],
  [200, { code: 'OK' }, 'unclear'],
  [200, {}, 'unclear'],
  [429, { code: 'TOO_MANY_REQUESTS' }, 'throttled'],
  [401, { code: 'NOT_SIGNED_IN' }, 'signed_out'],
])('an invitation that gets %i with %j is %s', async (code, body, kind) => {
  const { linkedin, fault, someone } = await signIn();
  await fault({ ...status(code), body });
  await expect(
    linkedin.sendInvitation((await someone()).memberId, null, async () => {}),
  ).rejects.toMatchObject({
    kind,
  });
});

test('a code beside an invitation is no rejection, and a code in place of a like is no success', async () => {
  const { linkedin, fault, someone } = await signIn();
  const value = { invitationUrn: 'urn:li:fsd_invitation:7' };
  await fault({ ...status(200), body: { code: 'FUSE_LIMIT_EXCEEDED', value } });
  expect(await linkedin.sendInvitation((await someone()).memberId, null, async () => {})).toBe('7');
  await fault({ ...status(200), body: { code: 'SOME_NEW_LIMIT' } });
  await expect(
    linkedin.react('urn:li:activity:7100000000000000012', 'LIKE', async () => {}),
  ).rejects.toMatchObject({
    kind: 'unclear',
  });
});
