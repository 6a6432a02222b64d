import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newCensus } from '../../../core/dossiers/census.js';
import { backToWhole, changesOf, sawAllJobs } from '../../../core/dossiers/changes.js';
import { classified } from '../../../core/dossiers/leaders.js';
import { DAY } from '../../../core/time.js';

const COMPANY = { staffCount: 1 };
const NO_HISTORY = {
  previous: { id: 'first', at: new Date(0) },
  headCount: [],
  jobs: [],
  people: [],
  sightings: new Map(),
};

/** A dossier that saw the company's one person, and the first `read` of its openings. */
function build(day, openings = [], read = openings.length) {
  const isWhole = read === openings.length;
  const coverage = { from: 0, to: isWhole ? null : read, total: openings.length, given: read, unreadable: 0 };
  const slices = newCensus().slices.map((slice) => ({ ...slice, start: null, total: 0 }));
  const findings = {
    company: COMPANY,
    census: { slices, pages: 3 },
    openings: {
      items: openings.slice(0, read),
      total: openings.length,
      nextStart: isWhole ? null : read,
      coverage,
    },
    errors: !isWhole && read === 0 ? { jobs: 'It failed.' } : {},
  };
  return { id: `day ${day}`, startedAt: new Date(day * DAY), at: new Date(day * DAY), visible: 1, findings };
}

test('each opening is reported as new exactly once, whichever dossiers in between fail or are cut short', () => {
  const days = fc.array(fc.record({ posted: fc.nat(3), read: fc.nat(8) }), { maxLength: 8 });
  fc.assert(
    fc.property(days, (between) => {
      const openings = [];
      const earlier = [build(0)];
      const reported = [];
      for (const [index, { posted, read }] of [...between, { posted: 0, read: Infinity }].entries()) {
        const listedAt = new Date((index + 0.5) * DAY).toISOString();
        for (let count = 0; count < posted; count++)
          openings.push({ id: `job ${openings.length}`, listedAt });
        const now = build(index + 1, openings, Math.min(read, openings.length));
        const changes = changesOf(now, [], { ...NO_HISTORY, jobs: backToWhole(earlier, sawAllJobs) });
        reported.push(...(changes.newJobs ?? []));
        expect(changes.closedJobs ?? []).toEqual([]);
        if (now.findings.openings.nextStart !== 0) earlier.unshift(now);
      }
      expect(reported).toEqual(openings);
    }),
    { seed: 25 },
  );
});

test('an opening is closed only if a dossier that read them all lacks it', () => {
  const [gone, ...rest] = ['a', 'b', 'c'].map((id) => ({ id }));
  const history = { ...NO_HISTORY, jobs: [build(0, [gone, ...rest])] };
  expect(changesOf(build(1, rest), [], history).closedJobs).toEqual([gone]);
  expect(changesOf(build(1, rest, 1), [], history).closedJobs).toBeNull();
});

/** A title alone is from the headline. Of two, the second is from the profile. */
function sighting(titles) {
  const [headlineTitle, confirmed] = [titles].flat();
  const { jobFunction, ...role } = classified(confirmed ?? headlineTitle);
  return {
    ...role,
    function: jobFunction,
    headlineTitle,
    isTitleConfirmed: Boolean(confirmed),
    standing: 'seen',
  };
}

test.each([
  ['Director of Sales', 'CEO', 'promoted'],
  ['CFO', 'CEO', 'promoted'],
  ['Co-Founder', 'CEO', 'promoted'],
  ['Sales Manager', 'VP of Sales', 'promoted'],
  ['VP of Sales', 'Director of Sales', 'stepped_down'],
  ['VP of Sales', 'Advisor', 'stepped_down'],
  ['VP of Sales', 'VP of Marketing', 'moved'],
  [['VP of Sales', 'VP of Sales'], ['VP of Sales', 'Chief Revenue Officer'], 'promoted'],
  ['VP of Sales', 'Vice President, Sales', undefined],
  ['CEO', 'Chief Executive Officer', undefined],
  ['VP of Sales', 'Making Mondays better', undefined],
  [['Founder', 'Head of Design'], 'Founder', undefined],
  [['Founder', 'Designer'], 'Founder', undefined],
  [['VP of Sales', 'Director of Sales'], 'Vice President, Sales', undefined],
  ['Director of Sales', ['Sales Director', 'VP of Sales'], undefined],
  [[null, 'Director of Sales'], 'Founder', undefined],
  [['Director of Sales', 'Director of Sales'], 'VP of Sales', 'promoted'],
  ['Co-Founder', ['CEO', 'CEO'], 'promoted'],
  ['VP of Sales', ['Making Mondays better', 'Account Executive'], 'stepped_down'],
  ['Making Mondays better', 'VP of Sales', 'newly_seen'],
])('%j and then %j is %s', (then, now, how) => {
  const history = { ...NO_HISTORY, people: [build(0)], sightings: new Map([['one', sighting(then)]]) };
  const { leadersCame, leadersChanged } = changesOf(
    build(1),
    [{ personId: 'one', ...sighting(now) }],
    history,
  );
  expect([...leadersCame, ...leadersChanged].map((one) => one.how)).toEqual(how ? [how] : []);
});
