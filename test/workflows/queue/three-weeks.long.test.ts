import { expect, test } from 'vitest';
import { WEEK_MS } from '../../../core/pacing/budget.js';
import { DAY, HOUR, MINUTE } from '../../../core/time.js';
import { countByDay, local, outsideWorkingHours, systemForWeeks, zone } from '../../support/calendar.js';
import { INVITE, message, wait } from '../../support/steps.js';

const SIZE = { days: 21, leads: 400, leadsWithFollowUps: 60, crawl: 120, batch: 100, dossiers: 5 };
const CAPS = { invitation: 20, message: 50, profile: 80, search: 100, week: 100 };
const FOLLOW_UP_DAYS = { First: 1, Second: 2 };
const LOOK_EVERY_MS = 2 * HOUR + 23 * MINUTE;
/** The account's requests that take a turn. The rest are the inbox's. */
const PACED = /profile|also_viewed|search|company|job|post|updates|invite$|send_message|withdraw/;

const exactly = (duration) => ({ ...wait(duration), jitter: 0 });
const dateOf = (at) => local({ at }).toISODate();
const closingOf = (at) => local({ at }).set({ hour: 18 }).startOf('hour').toMillis();
const isWorkingTime = (at) => outsideWorkingHours([{ at }]).length === 0;

/** A new account warms up from a quarter of each cap to all of it over 21 days. */
function capOn(budget, at, startedAt) {
  const day = Math.round(
    local({ at })
      .startOf('day')
      .diff(local({ at: startedAt }).startOf('day'), 'days').days,
  );
  return Math.floor(CAPS[budget] * Math.min(1, 0.25 + (0.75 * day) / 21));
}

async function startWork(system) {
  const behaviour = { acceptPercent: 50, replyPercent: 20, answerSeconds: 2 * 86_400 };
  const user = await system.account({ inbox: 'running', pace: 'default', timeZone: zone, behaviour });
  const people = await user.strangers(SIZE.leads + SIZE.leadsWithFollowUps + SIZE.batch);
  const visiting = await user.outreach(people.splice(0, SIZE.leads), [{ type: 'visit' }, wait('2d'), INVITE]);
  const followingUp = await user.outreach(people.splice(0, SIZE.leadsWithFollowUps), [
    INVITE,
    exactly('1d'),
    message('First'),
    exactly('2d'),
    message('Second'),
  ]);
  const crawl = await user.crawl({ search: { keywords: 'engineer' }, maxProfiles: SIZE.crawl });
  const batch = await user.post('/profiles/batch', { profiles: people.map(({ publicId }) => publicId) });
  const ids = [visiting.id, followingUp.id, crawl.id, batch.jobId];
  for (const { slug } of (await system.sandbox.companies({})).slice(0, SIZE.dossiers))
    ids.push((await user.post('/dossiers', { company: slug })).jobId);
  return { user, campaigns: [visiting, followingUp], ids };
}

/** All that the API says about who waits for what, each with the budgets that it could be waiting for. */
async function statedWaits({ user, campaigns, ids }) {
  const { queue } = await user.get('/accounts/main/queue');
  const stated = queue.map(({ jobId, budget, waiting }) => ({ who: jobId, budgets: [budget], waiting }));
  for (const id of ids) {
    const budgets = queue.filter(({ jobId }) => jobId === id).map(({ budget }) => budget);
    stated.push({ who: id, budgets, waiting: (await user.progress(id)).waiting });
  }
  const budgetsOf = { visit: ['profile'], invite: ['profile', 'invitation'], message: ['message'] };
  for (const campaign of campaigns)
    for (const lead of await campaign.leads())
      stated.push({
        who: lead.publicId,
        lead,
        budgets: budgetsOf[lead.nextStep?.type] ?? [],
        waiting: lead.waiting,
      });
  return { queue, stated: stated.filter(({ waiting }) => waiting) };
}

/** The stated reasons that the sandbox's log does not bear out. */
async function untrueReasons(system, work, startedAt) {
  const { queue, stated } = await statedWaits(work);
  const [requests, writes] = [await work.user.requests(), await work.user.world.writes()];
  const now = system.clock.now();
  const today = (entries) => entries.filter(({ at }) => dateOf(at) === dateOf(now));
  const invitations = writes.filter(({ kind }) => kind === 'invitation');
  const used = {
    invitation: today(invitations).length,
    message: today(writes).filter(({ kind }) => kind === 'message').length,
    profile: today(requests).filter(({ operation }) => operation === 'profile').length,
    search: today(requests).filter(({ operation }) => operation === 'search_people').length,
  };
  const isSpent = (budget) => used[budget] >= capOn(budget, now, startedAt);
  const quietMs = now - (requests.findLast(({ operation }) => PACED.test(operation))?.at ?? 0);
  // The day opens up to five minutes late, and a break can run past its end.
  const isClosed = !isWorkingTime(now - 5 * MINUTE) || !isWorkingTime(now + 71 * MINUTE);
  const isTrue = {
    gap: () => quietMs <= 7 * MINUTE,
    break: () => quietMs <= 70 * MINUTE,
    queue: () => queue.length > 1 || queue[0]?.count > 1,
    working_hours: () => isClosed,
    daily_cap: ({ budgets }) => budgets.some(isSpent),
    weekly_cap: () =>
      invitations.filter(({ at }) => at > now - WEEK_MS).length >= capOn('week', now, startedAt),
    reads_reserved: ({ budgets }) => budgets.includes('profile') && !isSpent('profile'),
    admission: ({ who }) => who === work.campaigns[0].id,
    leads: ({ who }) => work.campaigns.some(({ id }) => id === who),
    delay: ({ lead }) => !lead || lead.nextStep.type === 'wait',
    acceptance: ({ lead }) => !lead || invitations.some(({ to }) => to === lead.memberId),
  };
  return stated
    .filter((one) => {
      const { reason, until } = one.waiting;
      return !isTrue[reason]?.(one) || Date.parse(until) < now - MINUTE;
    })
    .map(
      ({ who, waiting }) => `${local({ at: now }).toISO()} ${who}: ${waiting.reason} until ${waiting.until}`,
    );
}

/** The silences in the log that are as long as a short or a long break, or that closing time cut short. */
function breaksIn(requests) {
  const times = requests.filter(({ operation }) => PACED.test(operation)).map(({ at }) => at);
  return times.slice(1).flatMap((next, index) => {
    const start = times[index];
    const end = Math.min(next, closingOf(start));
    const minutes = (end - start) / MINUTE;
    const isBreak = minutes <= 70.5 && (end < next || minutes >= 50 || (minutes >= 10 && minutes <= 15.5));
    return isBreak ? { start, end } : [];
  });
}

/** For each follow-up, the working minutes from when it fell due, apart from breaks and the gaps after earlier follow-ups. */
function latenessOf(leads, writes, requests) {
  const followUps = writes
    .filter(({ text }) => text in FOLLOW_UP_DAYS)
    .map(({ to, text, at }) => {
      const { acceptedAt } = leads.find(({ memberId }) => memberId === to);
      const first = writes.find((one) => one.to === to && one.text === 'First');
      return {
        at,
        dueAt: (text === 'First' ? Date.parse(acceptedAt) : first.at) + FOLLOW_UP_DAYS[text] * DAY,
      };
    });
  const breaks = breaksIn(requests);
  return followUps.map(({ at, dueAt }) => {
    const earlier = followUps.filter((other) => other.dueAt < dueAt);
    const excused = [...breaks, ...earlier.map((other) => ({ start: other.at, end: other.at + 7 * MINUTE }))];
    let minutes = 0;
    for (let time = dueAt; time < at; time += MINUTE)
      if (isWorkingTime(time) && !excused.some(({ start, end }) => start <= time && time < end)) minutes++;
    return minutes;
  });
}

test('two campaigns, a crawl, a batch and five dossiers share one account at the default pace', async () => {
  const system = await systemForWeeks({ world: { people: 4000 } });
  const startedAt = system.clock.now();
  const endsAt = startedAt + SIZE.days * DAY;
  const work = await startWork(system);
  const { user, campaigns, ids } = work;
  await system.sleep(MINUTE);
  const estimates = [];
  for (const id of ids) estimates.push({ id, eta: Date.parse((await user.progress(id)).eta) });

  const untrue = [];
  while (system.clock.now() < endsAt) {
    await system.sleep(Math.min(LOOK_EVERY_MS, endsAt - system.clock.now() + 1));
    untrue.push(...(await untrueReasons(system, work, startedAt)));
  }
  expect.soft(untrue).toEqual([]);

  // The first visited leads fall due on the third day. Until then the other campaign has enough leads to use the cap.
  const [requests, writes] = [await user.requests(), await user.world.writes()];
  const invitations = writes.filter(({ kind }) => kind === 'invitation');
  const days = Array.from({ length: SIZE.days }, (_, day) => startedAt + (day + 0.5) * DAY).filter(
    isWorkingTime,
  );
  expect
    .soft(Object.fromEntries(countByDay(invitations)))
    .toEqual(Object.fromEntries(days.map((at) => [dateOf(at), capOn('invitation', at, startedAt)])));
  expect.soft(outsideWorkingHours(writes)).toEqual([]);

  const lateness = latenessOf(await campaigns[1].leads(), writes, requests);
  expect.soft(lateness.length).toBeGreaterThanOrEqual(SIZE.days);
  expect.soft(Math.max(...lateness)).toBeLessThanOrEqual(30);

  // The rest takes as long again, so what is known by now is shown at once.
  console.log(`After ${SIZE.days} days:`, {
    untrue,
    invitations: countByDay(invitations),
    lateness: lateness.join(),
  });

  // The campaigns outlast the three weeks, so their estimates are judged by letting them end, with fewer polls.
  await user.patch('/accounts/main', {
    pace: { inboxPollSeconds: 6 * 3600, inboxPollSecondsAtRest: 6 * 3600 },
  });
  const jobs = () => Promise.all(ids.map(async (id) => (await user.get(`/jobs/${id}`)).job));
  for (let day = 0; day < 100 && (await jobs()).some(({ endedAt }) => !endedAt); day++)
    await system.sleep(DAY);
  const ended = await jobs();
  expect(ended.map(({ status }) => status)).toEqual(ids.map(() => 'completed'));
  const errors = ended.map(({ kind, endedAt }, index) => ({
    kind,
    days: (Date.parse(endedAt) - startedAt) / DAY,
    estimated: (estimates[index].eta - startedAt) / DAY,
  }));
  console.log('The days that each job took, and its estimate:', errors);
  expect(
    errors.filter(({ days, estimated }) => !(Math.abs(days - estimated) <= Math.max(1, 0.2 * days))),
  ).toEqual([]);
  const dossierDays = errors.filter(({ kind }) => kind === 'dossier').map(({ days }) => days);
  expect(dossierDays).toEqual(dossierDays.toSorted((first, second) => first - second));
});
