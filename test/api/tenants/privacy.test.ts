import { expect, test } from 'vitest';
import { DAY } from '../../../core/time.js';
import { dumpDatabase } from '../../support/database.js';
import { eventually } from '../../support/eventually.js';
import { ownSystem } from '../../support/system.js';

const url = ({ publicId }) => `https://www.linkedin.com/in/${publicId}`;
const linesWith = async (system, pattern) =>
  (await dumpDatabase(system.settings.DATABASE_URL)).split('\n').filter((line) => pattern.test(line));

test('after an erasure no table holds the name or the ids, and nothing brings them back', async () => {
  const system = await ownSystem();
  const user = await system.account();
  await user.listen(['message_received', 'job_completed'], ({ raw }) => ({ body: raw.slice(-400) }));
  const [known] = await user.strangers(1);
  const seed = await system.sandbox.person({ id: known.memberId });
  const { memberId, salesNavId, index } = (
    await Promise.all(seed.alsoViewed.map((id) => system.sandbox.person({ id, viewer: user.memberId })))
  ).find((one) => !one.hidden && !one.anonymous && one.degree > 1);
  const person = { memberId, publicId: 'markéd-person' };
  await system.sandbox.updatePerson({
    id: memberId,
    firstName: 'Markedfirst',
    lastName: 'Markedlast',
    publicId: person.publicId,
  });
  await system.sandbox.hire({
    company: 'quietwater-holdings',
    start: index,
    title: 'Chief Executive Officer',
  });

  const meet = async () => {
    await user.ended((await user.crawl({ seeds: [seed.memberId], maxDepth: 1, reuseProfilesForDays: 0 })).id);
    await user.ended((await user.post('/dossiers', { company: 'quietwater-holdings' })).jobId);
    await user.get('/search/people?currentCompany=9200000');
    await user.get('/connections');
    await user.world.notify({
      member: memberId,
      type: 'REACTED_TO_YOUR_UPDATE',
      subject: 'urn:li:activity:1',
    });
    await user.sync();
  };
  const campaign = await user.outreach(`url,id\n${url(person)},${salesNavId}\n${url(seed)},`, [
    { type: 'invite', note: 'Hi {{firstName}}' },
    { type: 'wait', duration: '9d' },
    { type: 'message', text: 'Hi' },
  ]);
  await campaign.lead(person, 'acceptance');
  await user.world.accept({ member: memberId });
  await user.get(`/profile/${memberId}?contact=true`);
  await user.world.message({ member: memberId, kind: 'group', text: 'Hello all' });
  await user.world.message({
    member: seed.memberId,
    text: `Do you know Markedfirst Markedlast? ${url(person)}`,
  });
  await user.post('/do-not-contact', { people: [seed.memberId], note: 'Asked by Markedfirst Markedlast' });
  await meet();
  await user.patch('/accounts/main', { pace: { caps: { engagementsPerDay: 0 } } });
  await user.post('/follow', { profileUrl: memberId });
  await user.world.message({ member: memberId, text: 'Forget me' });
  await eventually(
    async () => (await user.get('/webhooks/deliveries?status=pending')).deliveries.length === 0,
  );

  const { id } = (await user.get(`/people/${memberId}`)).person;
  const traces = new RegExp(`marked|markéd|mark%C3|${memberId}|${salesNavId}|${id}`, 'i');
  expect(new Set((await linesWith(system, traces)).map((line) => line.split('(')[0])).size).toBeGreaterThan(
    12,
  );
  await user.delete(`/people/${encodeURIComponent(person.publicId)}`);
  expect((await linesWith(system, traces)).map((line) => line.slice(0, 300))).toEqual([]);
  expect((await user.ended(campaign.id)).status).toBe('completed');

  const before = (await user.requests()).length;
  await meet();
  for (const [method, path, body] of [
    ['GET', `/profile/${memberId}`],
    ['POST', '/send', { profileUrl: url(person), message: 'Hi' }],
  ])
    expect((await user.send(method, path, body)).error.code).toBe('erased');
  expect((await user.post('/lists', url(person))).skipped).toMatchObject([{ reason: 'erased' }]);
  expect((await linesWith(system, traces)).map((line) => line.slice(0, 300))).toEqual([]);
  expect((await user.requests()).slice(before).filter(({ subject }) => subject === memberId)).toEqual([]);
  expect((await user.get('/messages?q=you%20know')).messages).toMatchObject([
    { text: 'Do you know [erased]? https://www.linkedin.com/in/[erased]' },
  ]);
});

test('retention deletes what is old, for good, and a purged reply still stops outreach', async () => {
  const system = await ownSystem({ skipTime: true });
  const user = await system.account();
  const [replied, crawled, recent] = await user.friends(3);
  await user.world.message({ member: replied.memberId, text: 'Oldwords' });
  await user.sync();
  await user.get(`/profile/${crawled.memberId}`);
  await system.sleep(40 * DAY);
  await user.get(`/profile/${recent.memberId}`);
  await user.patch('/tenant', { retentionDays: 30 });
  expect((await user.get('/people')).people.map(({ memberId }) => memberId)).toEqual([
    replied.memberId,
    recent.memberId,
  ]);
  expect([(await user.get('/events')).events, (await user.get('/conversations')).conversations]).toEqual([
    [],
    [],
  ]);

  await user.world.see({ threadId: (await user.world.threads())[0].id });
  await user.sync();
  expect(await linesWith(system, /Oldwords/)).toEqual([]);
  const campaign = await user.outreach(`urn:li:fsd_profile:${replied.memberId}`, [
    { type: 'message', text: 'Hi' },
  ]);
  await user.ended(campaign.id);
  expect(await campaign.leads()).toMatchObject([{ reason: 'has_replied' }]);
});

test('bookkeeping goes after 90 days and takes nothing else, and an older tenant keeps it until it opts in', async () => {
  const system = await ownSystem({ skipTime: true });
  const connect = () => system.account({ history: { threads: 2 } });
  const [user, older] = [await connect(), await connect()];
  await older.patch('/tenant', { bookkeepingDays: null });
  const receiver = await user.listen(['campaign_paused']);
  const [friend, other] = await user.friends(2);
  for (const one of [user, older]) {
    await one.get(`/profile/${friend.memberId}`);
    await one.sync();
    await one.delete(`/keys/${(await one.post('/keys', { name: 'Revoked' })).key.id}`);
  }
  await user.post('/send', { profileUrl: friend.publicId, message: 'By hand' });
  await user.ended((await user.outreach([other], [{ type: 'message', text: 'Hi' }])).id);
  await user.ended((await user.crawl({ seeds: [friend.publicId], maxProfiles: 1 })).id);
  await user.ended(
    (await user.post('/dossiers', { company: 'foxglove-systems', maxLeaders: 0, maxSearchPages: 1 })).jobId,
  );
  await user.patch('/accounts/main', { pace: { caps: { profilesPerDay: 0 } } });
  await user.post(`/campaigns/${(await user.crawl({ seeds: [other.publicId] })).id}/pause`);
  await receiver.next('campaign_paused');

  const bookkeepingOf = async (one) => ({
    events: (await one.get('/events')).events.length > 0,
    changes: JSON.stringify(await one.all('/changes', 'changes')).includes('createKey'),
    keys: (await one.get('/keys')).keys.length,
    errands: (await one.all('/jobs', 'jobs')).filter(({ kind }) => /^(profile|sync|session)$/.test(kind))
      .length,
  });
  const [KEPT, GONE] = [
    { events: true, changes: true, keys: 2, errands: 3 },
    { events: false, changes: false, keys: 1, errands: 0 },
  ];
  const allElse = async () =>
    (
      await linesWith(
        system,
        /^(?!(events|deliveries|changes|api_keys|key_rates|ledger|locks|outbox|tenants)\(|jobs\(.*,(profile|sync|session),)/,
      )
    ).sort();
  await system.sleep(89 * DAY);
  await user.patch('/tenant', {
    bookkeepingDays: (await user.patch('/tenant', { retentionDays: null })).tenant.bookkeepingDays,
  });
  expect(await bookkeepingOf(user)).toEqual(KEPT);
  await system.sleep(2 * DAY);
  // A worker purges as it starts.
  const before = await system.withoutWorker(allElse);
  await eventually(async () => (await bookkeepingOf(user)).keys === 1);
  expect([await bookkeepingOf(user), await bookkeepingOf(older)]).toEqual([GONE, KEPT]);
  expect((await user.get('/webhooks/deliveries')).deliveries).toEqual([]);
  await older.patch('/tenant', { bookkeepingDays: 90 });
  expect(await bookkeepingOf(older)).toEqual(GONE);
  expect(await allElse()).toEqual(before);
});

test("deleting an account takes its data and stops its work, and leaves the other's", async () => {
  const system = await ownSystem();
  const user = await system.account({ history: { threads: 3 } });
  const other = await system.account({ of: user, userId: 'other' });
  await user.sync();
  const { account } = await user.get('/session');
  const crawl = await user.crawl({ search: { keywords: 'sales' }, maxProfiles: 500 });
  const shared = await user.outreach(await user.strangers(4), [{ type: 'invite' }], {
    senders: ['main', 'other'],
  });
  await eventually(async () => (await shared.leads()).filter(({ invitedAt }) => invitedAt).length >= 3);
  // The list has only addresses, so a lead has no name until its profile is read.
  await eventually(async () => (await shared.leads()).filter(({ firstName }) => firstName).length === 4);
  await user.delete('/accounts/main');

  expect((await system.temporal.workflow.getHandle(crawl.workflowId).result()).status).toBe('cancelled');
  expect(await linesWith(system, new RegExp(`${user.memberId}|Good to meet you`))).toEqual([]);
  // The feed of changes keeps the ids of deleted messages, so that a mirror deletes them too.
  expect(await linesWith(system, new RegExp(`^(?!message_changes\\().*${account.id}`))).toEqual([]);
  // Those who had replied are kept by their ids alone.
  expect((await other.get('/people')).people.filter(({ firstName }) => firstName)).toHaveLength(4);
  expect((await other.get(shared.path)).campaign).toMatchObject({ status: 'running', senders: ['other'] });
  expect((await other.get('/accounts')).accounts).toMatchObject([{ userId: 'other' }]);
});
