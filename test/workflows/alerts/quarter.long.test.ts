import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../core/time.js';
import { countByDay, local, outsideWorkingHours, systemForWeeks, zone } from '../../support/calendar.js';
import { eventually } from '../../support/eventually.js';
import { fireSchedule } from '../../support/schedules.js';
import { INVITE, message } from '../../support/steps.js';

const WEEKS = 13;
const NEW_EACH_WEEK = 5;
const QUIET_WEEKS = [8, 9];
const LIMITED_WEEK = 4;
/** By week: who moves to another company, by their place among the people whom the search finds. */
const MOVERS = { 2: [0], 5: [3, 7], 7: [0, 12] };
const CAPS = { invitationsPerDay: 3, invitationsPerWeek: 10, messagesPerDay: 2, profilesPerDay: 20 };

/** All that the user ever does. */
async function setUp(user) {
  const receiver = await user.listen([
    'account_limited',
    'account_recovered',
    'campaign_out_of_leads',
    'person_changed_job',
    'daily_digest',
  ]);
  const schedule = async (body) => (await user.post('/schedules', body)).schedule;
  const search = await schedule({ type: 'search', every: '1w', search: { keywords: 'zymurgist' } });
  const { listId } = search;
  const watch = await schedule({ type: 'profiles', every: '2w', listId });
  const steps = [INVITE, message('Thanks for connecting')];
  const { campaign } = await user.post('/campaigns', { type: 'outreach', name: 'Brewers', listId, steps });
  return { receiver, search, watch, campaign };
}

function expectPaceKept(writes, reads) {
  const [invitations, messages] = ['invitation', 'message'].map((kind) =>
    writes.filter((one) => one.kind === kind),
  );
  const busiestDay = (requests) => Math.max(...countByDay(requests).values());
  expect(outsideWorkingHours([...writes, ...reads])).toEqual([]);
  expect(busiestDay(invitations)).toBe(CAPS.invitationsPerDay);
  expect(busiestDay(messages)).toBe(CAPS.messagesPerDay);
  expect(busiestDay(reads)).toBeLessThanOrEqual(CAPS.profilesPerDay);
  for (const [index, { at }] of invitations.slice(CAPS.invitationsPerWeek).entries())
    expect(at - invitations[index].at).toBeGreaterThanOrEqual(7 * DAY);
  const paced = writes.filter(({ kind }) => kind !== 'withdrawal');
  for (const [index, { at }] of paced.slice(1).entries())
    expect(at - paced[index].at).toBeGreaterThanOrEqual(2 * MINUTE);
}

test('a quarter with nobody touching it: everyone is approached once, and each change and stop is told once', async () => {
  const system = await systemForWeeks();
  const { sandbox } = system;
  const user = await system.account({
    inbox: 'running',
    timeZone: zone,
    pace: { caps: CAPS, warmUp: false, inboxPollSeconds: 12 * 3600 },
    behaviour: { acceptPercent: 70, replyPercent: 30, answerSeconds: 2 * 86_400 },
  });
  // A search does not say who an anonymous hit is.
  const people = (await user.strangers(100))
    .filter(({ anonymous }) => !anonymous)
    .slice(0, (WEEKS - QUIET_WEEKS.length) * NEW_EACH_WEEK);
  const unfound = [...people];
  const moved = [];
  let work = null;

  for (let week = 0; week < WEEKS; week++) {
    for (const { memberId: id } of unfound.splice(0, QUIET_WEEKS.includes(week) ? 0 : NEW_EACH_WEEK))
      await sandbox.updatePerson({ id, headline: 'Zymurgist' });
    for (const { memberId: id } of (MOVERS[week] ?? []).map((place) => people[place]))
      moved.push([id, (await sandbox.changeJob({ id })).after.company.name]);
    // A reworded title is no change.
    if (week === 3)
      await sandbox.updatePerson({ id: people[1].memberId, title: `${people[1].title} (he/she)` });
    await user.world.behave({ invitationsPerWeek: week === LIMITED_WEEK ? 0 : 1000 });

    // The time-skipping server has no Schedules, so the test starts the runs that they would.
    if (week === 0) work = await setUp(user);
    else await fireSchedule(system, work.search);
    if (week > 0 && week % 2 === 0) await fireSchedule(system, work.watch);
    await system.sleep(7 * DAY);
  }

  const writes = await user.world.writes();
  const invitations = writes.filter(({ kind }) => kind === 'invitation');
  expect(invitations.map(({ to }) => to).sort()).toEqual(people.map(({ memberId }) => memberId).sort());
  expect(new Set(writes.map(({ kind, to }) => `${kind} ${to}`)).size).toBe(writes.length);
  expectPaceKept(writes, await user.requests('profile'));
  expect((await user.progress(work.campaign.id)).status).toBe('running');

  const refused = (await user.requests('invite')).filter(({ status }) => status === 429);
  expect(refused).toHaveLength(1);
  expect(invitations.filter(({ at }) => at > refused[0].at && at < refused[0].at + 7 * DAY)).toEqual([]);

  const { receiver } = work;
  await eventually(() => receiver.of('daily_digest').length >= WEEKS * 7);
  const told = (event) =>
    receiver.of(event).map(({ body }) => ({ ...body.data, at: Date.parse(body.timestamp) }));
  expect(told('account_limited')).toMatchObject([{ reason: 'invitation_limit' }]);
  expect(told('account_recovered')).toMatchObject([{ reason: 'invitation_limit' }]);
  expect((told('account_recovered')[0].at - refused[0].at) / DAY).toBeCloseTo(7, 2);
  expect(
    told('person_changed_job')
      .map(({ person, after }) => [person.memberId, after.companyName])
      .sort(),
  ).toEqual(moved.sort());

  // The campaign runs dry once in each week that brings people, except while LinkedIn's limit keeps some waiting.
  const firstWeek = local(invitations[0]).weekNumber;
  expect(told('campaign_out_of_leads').map((event) => local(event).weekNumber - firstWeek)).toEqual(
    [...Array(WEEKS).keys()].filter((week) => week !== LIMITED_WEEK && !QUIET_WEEKS.includes(week)),
  );

  const digests = told('daily_digest');
  const inAll = (countOf) => digests.reduce((sum, digest) => sum + countOf(digest), 0);
  expect([digests.length, countByDay(digests).size]).toEqual([WEEKS * 7, WEEKS * 7]);
  expect(new Set(digests.map((digest) => local(digest).hour))).toEqual(new Set([8]));
  expect(new Set(digests.map((digest) => local(digest).offset)).size).toBe(2);
  expect(inAll(({ results }) => results.invited)).toBe(people.length);
  expect(inAll(({ changes }) => changes.count)).toBe(moved.length);
  expect(inAll(({ stuck }) => stuck.items.filter(({ kind }) => kind === 'account_limited').length)).toBe(7);
});
