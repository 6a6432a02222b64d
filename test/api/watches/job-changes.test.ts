import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { findAccountsByIds } from '../../../core/accounts/store/accounts.js';
import { checkSource } from '../../../core/lists/check-source.js';
import { COLLECT_SCHEMAS } from '../../../core/lists/collect.js';
import { createSourceJob } from '../../../core/lists/start-source.js';
import { DAY } from '../../../core/time.js';
import { eventually } from '../../support/eventually.js';
import { scheduleFor } from '../../support/schedules.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const { now } = Date;

const listOf = async (user, people) =>
  (await user.post('/lists', people.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n'))).list.id;
const rowsOf = (user, listId) => user.all(`/lists/${listId}/leads`, 'leads');
const readsOf = async (user) => (await user.requests('profile')).map(({ subject }) => subject);
const ageProfile = (person, days) =>
  system.sql(
    'update profiles set read_at = $2 where person_id in (select id from people where member_id = $1)',
    [person.memberId, new Date(now() - days * DAY)],
  );

/** Starts a run as a weekly schedule does. */
async function startWatch(user, body, since = new Date(0)) {
  const [{ id: accountId }] = (await user.get('/accounts')).accounts;
  const [account] = await findAccountsByIds(system.store.db, [accountId]);
  const source = checkSource('profiles', COLLECT_SCHEMAS.profiles.parse(body));
  const id = randomUUID();
  await system.store.transact((tx) =>
    createSourceJob(tx, account, { ...source, id, watch: { everyMs: 7 * DAY, since } }),
  );
  return id;
}

describe.concurrent('a job change', () => {
  test('is stored and reported once, though two accounts read it at once, and a rewording or a renaming is none', async () => {
    const user = await system.account();
    const colleague = await system.account({ of: user, userId: 'second' });
    const [{ memberId: id }] = await system.people(1, 1200);
    await system.sandbox.hire({
      company: 'tarnwick-group',
      start: (await system.sandbox.person({ id })).index,
      title: 'Sr. Analyst',
    });
    await user.get(`/profile/${id}`);
    await system.sandbox.updatePerson({ id, title: 'Senior Analyst' });
    await system.sandbox.renameCompany({ company: 'tarnwick-group', name: 'Millrace' });
    await user.get(`/profile/${id}`);
    expect(await user.events('person_changed_job')).toEqual([]);

    await system.sandbox.changeJob({ id, company: 'foxglove-health', title: 'Head of Data' });
    await Promise.all([user, colleague].map((reader) => reader.get(`/profile/${id}`)));
    await user.get(`/profile/${id}`);
    const change = {
      before: { title: 'Senior Analyst', companyName: 'Millrace' },
      after: { title: 'Head of Data', companyName: 'Foxglove Health' },
    };
    const message = 'Was Senior Analyst at Millrace, and is now Head of Data at Foxglove Health.';
    expect(await user.events('person_changed_job')).toMatchObject([
      { ...change, message, person: { memberId: id } },
    ]);
    expect((await user.get(`/people/${id}`)).jobChanges).toMatchObject([change]);
    expect((await user.get('/job-changes')).jobChanges).toMatchObject([
      { ...change, person: { memberId: id } },
    ]);

    await user.delete(`/people/${id}`);
    expect([(await user.get('/job-changes')).jobChanges, await user.events('person_changed_job')]).toEqual([
      [],
      [],
    ]);
  });
});

describe.concurrent('a watch on a list', () => {
  test('reads the oldest first and nobody fresh, banned or erased, and lists each change, whoever found it', async () => {
    const user = await system.account();
    const people = await system.people(6, 1300);
    const [older, oldest, fresh, banned, erased, unread] = people;
    const listId = await listOf(user, people.slice(0, 5));
    await user.ended((await user.post('/profiles/batch', { listId })).jobId);
    await user.post(`/lists/${listId}/leads`, `linkedin.com/in/${unread.publicId}`);
    const changedListId = await listOf(user, [unread]);
    await user.delete(`/lists/${changedListId}/leads/${unread.publicId}`);
    const moves = [];
    for (const { memberId } of [oldest, fresh]) moves.push(await system.sandbox.changeJob({ id: memberId }));
    await user.get(`/profile/${fresh.memberId}`);
    for (const person of [older, banned, erased]) await ageProfile(person, 8);
    await ageProfile(oldest, 20);
    await user.post('/do-not-contact', { people: [banned.memberId] });
    await user.delete(`/people/${erased.memberId}`);
    const before = (await readsOf(user)).length;

    const watch = async () => (await user.ended(await startWatch(user, { listId, changedListId }))).result;
    expect(await watch()).toMatchObject({
      read: 3,
      reused: 1,
      added: 2,
      leftOut: [{ reason: 'do_not_contact', count: 1 }],
    });
    expect((await readsOf(user)).slice(before)).toEqual(
      [unread, oldest, older].map(({ memberId }) => memberId),
    );
    const fieldsOf = ({ before, after }) => ({
      oldCompany: before.company.name,
      newCompany: after.company.name,
      oldTitle: before.title,
      newTitle: after.title,
    });
    expect(await rowsOf(user, changedListId)).toMatchObject([
      { memberId: fresh.memberId, fields: fieldsOf(moves[1]) },
      { memberId: oldest.memberId, fields: fieldsOf(moves[0]) },
    ]);

    await user.delete(`/lists/${changedListId}/leads/${fresh.memberId}`);
    const second = await system.sandbox.changeJob({ id: oldest.memberId });
    await system.sandbox.changeJob({ id: fresh.memberId });
    for (const person of [oldest, fresh]) await ageProfile(person, 8);
    expect(await watch()).toMatchObject({ read: 2, added: 0 });
    expect(await rowsOf(user, changedListId)).toMatchObject([
      { memberId: oldest.memberId, company: second.after.company.name, fields: fieldsOf(second) },
    ]);
    expect(await user.events('person_changed_job')).toHaveLength(4);
  });

  test('gets only the reads that other work leaves, though it began first', async () => {
    const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 0 } }] });
    const people = await system.people(6, 1400);
    const watchId = await startWatch(user, { listId: await listOf(user, people.slice(0, 3)) });
    await user.waitsFor(watchId, 'daily_cap');
    const batch = await user.post('/profiles/batch', { listId: await listOf(user, people.slice(3)) });
    await user.waitsFor(batch.jobId, 'daily_cap');
    expect((await user.get('/accounts/main/queue')).queue).toMatchObject([
      { class: 'background' },
      { class: 'watch' },
    ]);
    await user.patch('/accounts/main', { pace: { caps: { profilesPerDay: 4 } } });
    await eventually(async () => (await readsOf(user)).length === 4);
    expect(await readsOf(user)).toEqual([...people.slice(3), people[0]].map(({ memberId }) => memberId));
  });

  test('leaves reads for a crawl that starts later in the day, if it has a daily limit', async () => {
    const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 3 } }] });
    const people = await system.people(4, 1700);
    const listId = await listOf(user, people.slice(1));
    const { runs } = await scheduleFor(system, user, { type: 'profiles', listId, pace: { dailyLimit: 2 } });
    await user.waitsFor(runs[0].id, 'campaign_limit');
    const crawl = await user.crawl({ seeds: [people[0].publicId], maxProfiles: 1 });
    expect((await user.ended(crawl.id)).progress).toMatchObject({ status: 'completed', done: 1 });
  });

  test('waits for a profile that falls due soon, so that it does not skip a round', async () => {
    const user = await system.account();
    const [person] = await system.people(1, 1500);
    await user.get(`/profile/${person.memberId}`);
    await ageProfile(person, 6.9);
    const { until } = await user.waitsFor(
      await startWatch(user, { listId: await listOf(user, [person]) }),
      'not_due',
    );
    expect((Date.parse(until) - now()) / DAY).toBeCloseTo(0.1);
    expect(await readsOf(user)).toHaveLength(1);
  });

  test('needs a second list that is another, and that sends nothing unapproved for a key that needs approval', async () => {
    const user = await system.account();
    const agent = user.withKey(
      (await user.post('/keys', { name: 'Agent', scope: 'write_with_approval' })).apiKey,
    );
    const people = await system.people(1, 1600);
    const listId = await listOf(user, people);
    const campaign = await user.outreach(people, [{ type: 'wait', duration: '1d' }, { type: 'visit' }]);
    const statusFor = async (who, changedListId) =>
      (await who.send('POST', '/profiles/batch', { listId, changedListId })).status;
    expect([
      await statusFor(user, listId),
      await statusFor(user, randomUUID()),
      await statusFor(agent, campaign.listId),
    ]).toEqual([400, 404, 403]);
  });
});
