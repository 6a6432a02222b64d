import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_PACE } from '../../../core/pacing/pace.js';
import { forecastOfNewJob } from '../../../core/queue/forecast/forecast.js';
import { simulate } from '../../../core/queue/forecast/simulate.js';
import { DAY, isoTime } from '../../../core/time.js';
import { accountLoad, campaignWork, MONDAY } from '../../support/forecast.js';

const steps = [{ type: 'invite' }, { type: 'wait', duration: '2d' }, { type: 'message', text: 'Hi' }];

function forecastOf(leads, { rivals = [], ...sender } = {}, settings = {}, plan = {}) {
  const workloads = rivals.map((rivalLeads) => campaignWork('rival', rivalLeads, { steps }).get('main'));
  const agendas = new Map([['main', { account: accountLoad(sender), workloads }]]);
  return forecastOfNewJob(agendas, campaignWork('new', leads, { steps, ...settings }, plan), MONDAY);
}

const total = ({ days }, name) => days.reduce((sum, day) => sum + day[name], 0);

test.each([
  ['alone', {}, {}, '2027-03-05'],
  ['beside another campaign', { rivals: [1000] }, {}, '2027-03-12'],
  ['beside one that ends soon', { rivals: [20] }, {}, '2027-03-08'],
  ['with a limit of its own', {}, { pace: { dailyLimit: 10 } }, '2027-03-12'],
  // 30 in the first week, 55 in the second, and 15 on the next Monday.
  ['during warm-up', { createdAt: new Date(MONDAY) }, {}, '2027-03-15'],
])('100 invitations %s end on the right day', (_name, sender, settings, day) => {
  expect(forecastOf(100, sender, settings).lastInvitationAt.slice(0, 10)).toBe(day);
});

test('a pace that allows nothing has no end, and a huge list has one', () => {
  expect(
    forecastOf(10, { pace: { ...DEFAULT_PACE, caps: { ...DEFAULT_PACE.caps, invitationsPerDay: 0 } } })
      .finishAt,
  ).toBeNull();
  expect(forecastOf(100_000).finishAt).toMatch(/^2046/);
});

test('every lead is invited once, on working days and within the cap', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 600 }), (leads) => {
      const { days, finishAt, lastInvitationAt } = forecastOf(leads);
      expect(days.reduce((sum, day) => sum + day.invitations, 0)).toBe(leads);
      expect(
        days.filter(
          ({ date, invitations }) => invitations > 20 || [0, 6].includes(new Date(date).getUTCDay()),
        ),
      ).toEqual([]);
      expect(finishAt > lastInvitationAt).toBe(true);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('days off and holidays put the end back, and a paused sender has none', () => {
  const lastDay = (leads, pace) =>
    forecastOf(
      leads,
      { pace: { ...DEFAULT_PACE, ...pace } },
      { withdrawAfter: '60d' },
    ).lastInvitationAt.slice(0, 10);
  expect(lastDay(100, { daysOff: ['2027-03-02', '2027-03-06'] })).toBe('2027-03-08');
  expect(lastDay(100, { daysOff: [{ from: '2027-03-01', to: '2027-06-30' }] })).toBe('2027-07-07');
  // Good Friday and Easter Monday; in Berlin, Women's Day too.
  expect([undefined, 'DE', 'DE-BE'].map((holidays) => lastDay(400, { holidays }))).toEqual([
    '2027-03-26',
    '2027-03-30',
    '2027-03-31',
  ]);
  expect(forecastOf(10, { isStopped: true })).toEqual({ days: [], lastInvitationAt: null, finishAt: null });
});

test('a withdraw step ends its leads early, and makes room under the cap on pending invitations', () => {
  const withdrawing = {
    steps: [{ type: 'invite' }, { type: 'wait', duration: '1d', jitter: 0 }, { type: 'withdraw' }],
  };
  expect(forecastOf(10, {}, withdrawing).finishAt.slice(0, 10)).toBe('2027-03-02');
  const pace = { ...DEFAULT_PACE, caps: { ...DEFAULT_PACE.caps, pendingInvitations: 40 } };
  expect(forecastOf(100, { pace }, withdrawing).lastInvitationAt < '2027-03-10').toBe(true);
  expect(forecastOf(100, { pace }).lastInvitationAt > '2027-03-22').toBe(true);
});

test.each([
  [0, 20],
  [10, 30],
  [500, 100],
])('with %i InMail credits, %i of 100 strangers get an InMail', (creditsLeft, messages) => {
  const inmail = { steps: [{ type: 'inmail', subject: 'Hi', text: 'Hi' }] };
  expect(total(forecastOf(100, {}, inmail, { creditsLeft }), 'messages')).toBe(messages);
});

test('"visit, wait, invite" visits no faster than it invites, and uses every day\'s cap', () => {
  const { days } = forecastOf(
    400,
    {},
    { steps: [{ type: 'visit' }, { type: 'wait', duration: '2d' }, { type: 'invite' }] },
  );
  expect(days.slice(0, 22).map(({ invitations }) => invitations)).toEqual([0, 0, ...Array(20).fill(20)]);
  // A campaign begins a quarter more leads a day until 67 are on their way: 3.2 days of invitations, and three at its gate.
  expect(days.slice(0, 20).map(({ profiles }) => profiles)).toEqual([25, 25, 17, ...Array(16).fill(20), 13]);
});

test('two senders share a list', () => {
  const agendas = new Map(['main', 'second'].map((id) => [id, { account: accountLoad(), workloads: [] }]));
  const work = campaignWork('new', 200, { steps }, { senderIds: ['main', 'second'] });
  expect(forecastOfNewJob(agendas, work, MONDAY).lastInvitationAt.slice(0, 10)).toBe('2027-03-05');
});

test('leads that are under way go on from where they stand', () => {
  const invitedAt = new Date(MONDAY - 13 * DAY + 4 * 3_600_000);
  const pending = {
    accountId: 'main',
    stepId: '2',
    count: 5,
    since: invitedAt,
    invitedAt,
    isApproached: true,
    isProfileRead: true,
  };
  const workloads = [...campaignWork('old', 0, { steps }, { underWay: [pending] }).values()];
  const end = simulate([{ account: accountLoad(), workloads }], MONDAY).get('old');
  expect(isoTime(end).slice(0, 10)).toBe('2027-03-09');
});

test('any sequence ends, and its days keep within the caps', () => {
  const { sequence } = fc.letrec((tie) => ({
    sequence: fc.array(tie('step'), { minLength: 1, maxLength: 6 }),
    arm: fc.array(tie('simple'), { maxLength: 3 }),
    simple: fc.constantFrom(
      ...['visit', 'follow', 'like', 'invite', 'withdraw', 'webhook', 'end'].map((type) => ({ type })),
      { type: 'message', text: 'Hi' },
      { type: 'inmail', text: 'Hi', optional: true },
      { type: 'wait', duration: '3h' },
      { type: 'wait', duration: '9d' },
    ),
    step: fc.oneof(
      tie('simple'),
      tie('simple'),
      fc
        .tuple(
          fc.constantFrom({ if: 'connected' }, { if: 'accepted', within: '5d' }, { if: { field: 'title' } }),
          tie('arm'),
          tie('arm'),
        )
        .map(([test, onTrue, onFalse]) => ({ type: 'branch', ...test, onTrue, onFalse })),
    ),
  }));
  fc.assert(
    fc.property(sequence, fc.integer({ min: 1, max: 200 }), (steps, leads) => {
      const forecast = forecastOf(leads, {}, { steps }, { connectedShare: 0.3, creditsLeft: 5 });
      expect(Date.parse(forecast.finishAt)).toBeLessThan(MONDAY + 365 * DAY);
      expect(total(forecast, 'profiles')).toBeGreaterThanOrEqual(leads);
      const overCap = ({ profiles, invitations, messages, engagements }) =>
        profiles > 80 || invitations > 20 || messages > 50 || engagements > 30;
      expect(forecast.days.filter(overCap)).toEqual([]);
    }),
    { seed: 1, numRuns: 100 },
  );
});
