import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dossierSettingsSchema } from '../../../core/dossiers/dossier.js';
import { DEFAULT_PACE } from '../../../core/pacing/pace.js';
import { withLongBreaks, withoutLongBreaks } from '../../../core/pacing/step-time.js';
import { phasesOfDossier } from '../../../core/progress/dossier-phases.js';
import { simulate } from '../../../core/queue/forecast/simulate.js';
import { phasedWorkload } from '../../../core/queue/forecast/workload.js';
import { DAY, HOUR, isoTime, MINUTE } from '../../../core/time.js';
import { accountLoad, campaignWork, MONDAY } from '../../support/forecast.js';

const dateAfter = (days) => isoTime(MONDAY + days * DAY).slice(0, 10);
const dateOf = (at) => at && isoTime(at).slice(0, 10);
const reads = (jobId, units, more) =>
  phasedWorkload({ jobId, pace: {}, ...more }, [{ units, stepsPerUnit: { profile: 1 } }]);
const endsOf = (workloads, account) =>
  Object.fromEntries(simulate([{ account: accountLoad(account), workloads }], MONDAY));

test("a crawl's estimate counts days off, also far ahead", () => {
  const lastDay = (units, daysOff) =>
    dateOf(endsOf([reads('crawl', units)], { pace: { ...DEFAULT_PACE, daysOff } }).crawl);
  expect([lastDay(80, []), lastDay(80, [dateAfter(0)])]).toEqual([dateAfter(0), dateAfter(1)]);
  // 400 a week, so 20 weeks.
  expect(lastDay(8000, [])).toBe(dateAfter(19 * 7 + 4));
  for (const first of [21, 70])
    expect(lastDay(8000, [{ from: dateAfter(first), to: dateAfter(first + 13) }])).toBe(
      dateAfter(21 * 7 + 4),
    );
  expect(lastDay(100_000, []).slice(0, 7)).toBe(dateAfter(250 * 7).slice(0, 7));
});

test('background jobs take turns, and get the reads that outreach leaves', () => {
  const shared = endsOf([reads('crawl', 400), reads('batch', 80)]);
  expect([shared.batch, shared.crawl].map(dateOf)).toEqual([dateAfter(1), dateAfter(7)]);
  const outreach = campaignWork('outreach', 400, { steps: [{ type: 'invite' }] }).get('main');
  // 60 reads a day.
  expect(dateOf(endsOf([reads('crawl', 600), outreach]).crawl)).toBe(dateAfter(11));
});

test('a favoured job gets two thirds of a budget, and takes turns for the rest', () => {
  // It gets 53 reads a day, the crawl gets its first turn, and they share the other 26.
  const ends = endsOf([reads('crawl', 400), reads('dossiers', 198, { isFavoured: true })]);
  expect([ends.dossiers, ends.crawl].map(dateOf)).toEqual([dateAfter(2), dateAfter(9)]);
});

test("a dossier's expected reads follow the best that is known of its company", () => {
  const nothing = {
    staffCount: null,
    staffPages: 0,
    openJobs: null,
    openJobsRead: 0,
    leaders: 0,
    leadersRead: 0,
    distantLeaders: 0,
    introducerSearches: 0,
  };
  function readsOf(done, place, settings = {}) {
    const phases = phasesOfDossier(dossierSettingsSchema.parse(settings), done, {
      ...nothing,
      earlier: null,
      ...place,
    });
    return phases.find(({ stepsPerUnit }) => stepsPerUnit.profile)?.units;
  }
  expect(readsOf(0, {})).toBeCloseTo(6.6);
  expect([25, 5000].map((staffCount) => readsOf(1, { staffCount }))).toEqual([3, 10]);
  expect(readsOf(1, { staffCount: 5000, earlier: { ...nothing, leaders: 4 } })).toBe(4);
  expect(readsOf(4, { staffCount: 5000, leaders: 7, leadersRead: 2 })).toBe(5);
  expect(readsOf(0, {}, { scope: 'quick' })).toBeUndefined();
});

test.each([40, 1000])('%i jobs in one line end one after another', (count) => {
  const line = Array.from({ length: count }, (_, index) => reads(`job ${index}`, 100, { line: 'dossier' }));
  const ends = Object.values(endsOf(line));
  expect(ends).toEqual([...new Set(ends)].sort((first, second) => first - second));
  expect(dateOf(ends[0])).toBe(dateAfter(1));
  expect(Math.abs(ends.at(-1) - MONDAY - (count / 4) * 7 * DAY)).toBeLessThan(3 * DAY);
});

test('a direct call keeps no working hours, but waits for its budget', () => {
  const call = () => [reads('call', 1, { pace: null })];
  expect(endsOf(call()).call - MONDAY).toBeLessThan(MINUTE);
  const spentToday = { ...accountLoad().spentToday, profile: 80 };
  expect(isoTime(endsOf(call(), { spentToday }).call)).toMatch(/^2027-03-02T00:00/);
});

test("a job's own hours, gap and limit slow only that job, and a rest slows all", () => {
  const workingHours = { days: ['wed'], from: '14:00', to: '16:00' };
  const ends = endsOf([
    reads('hours', 10, { pace: { workingHours } }),
    reads('gap', 30, { pace: { minGapSeconds: 3600 } }),
    reads('limit', 30, { pace: { dailyLimit: 10 } }),
    reads('plain', 10),
  ]);
  expect(isoTime(ends.hours)).toMatch(/^2027-03-03T14/);
  expect([ends.gap, ends.limit, ends.plain].map(dateOf)).toEqual([4, 2, 0].map(dateAfter));
  expect(isoTime(endsOf([reads('crawl', 5)], { rests: { all: MONDAY + 9 * HOUR } }).crawl)).toMatch(
    /^2027-03-01T15/,
  );
});

test('no job ends sooner for having more work beside it', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 500 }), (some, more) => {
      const jobs = () => some.map((units, index) => reads(`job ${index}`, units));
      const beside = endsOf([...jobs(), reads('more', more)]);
      for (const [id, end] of Object.entries(endsOf(jobs())))
        expect(beside[id]).toBeGreaterThanOrEqual(end - 1);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('adding long breaks and taking them out again gives the same time', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: DAY }), (workMs) => {
      const { breaks } = DEFAULT_PACE;
      expect(withoutLongBreaks(breaks, withLongBreaks(breaks, workMs))).toBe(workMs);
    }),
    { seed: 1 },
  );
});
