import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assumptionsSchema, forecast } from '../../../core/outreach/forecast.js';
import { outreachSettingsSchema } from '../../../core/outreach/outreach.js';
import { numbered } from '../../../core/outreach/sequence.js';
import { DEFAULT_PACE } from '../../../core/pacing/pace.js';

const MONDAY = Date.parse('2027-03-01T06:00:00Z');
const steps = [{ type: 'invite' }, { type: 'wait', duration: '2d' }, { type: 'message', text: 'Hi' }];

function forecastOf(leads, sender, settings) {
  const spentToday = { profile: 0, search: 0, invitation: 0, message: 0, engagement: 0 };
  const senders = [
    {
      pace: DEFAULT_PACE,
      timeZone: 'UTC',
      createdAt: new Date(0),
      spentToday,
      week: [],
      pendingInvitations: 0,
      restsUntil: 0,
      rivals: [],
      ...sender,
    },
  ];
  const given = outreachSettingsSchema.parse({ steps, ...settings });
  return forecast({
    settings: { ...given, steps: numbered(given.steps) },
    senders,
    assumptions: assumptionsSchema.parse({}),
    leads,
    connectedShare: 0,
    now: MONDAY,
  });
}

test.each([
  ['alone', {}, {}, '2027-03-05'],
  ['beside another campaign', { rivals: [{ budget: 'invitation', remaining: 1000 }] }, {}, '2027-03-12'],
  ['beside one that ends soon', { rivals: [{ budget: 'invitation', remaining: 20 }] }, {}, '2027-03-08'],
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
    forecastOf(leads, { pace: { ...DEFAULT_PACE, ...pace } }).lastInvitationAt.slice(0, 10);
  expect(lastDay(100, { daysOff: ['2027-03-02', '2027-03-06'] })).toBe('2027-03-08');
  expect(lastDay(100, { daysOff: [{ from: '2027-03-01', to: '2027-06-30' }] })).toBe('2027-07-07');
  // Good Friday and Easter Monday; in Berlin, Women's Day too.
  expect([undefined, 'DE', 'DE-BE'].map((holidays) => lastDay(400, { holidays }))).toEqual([
    '2027-03-26',
    '2027-03-30',
    '2027-03-31',
  ]);
  expect(forecastOf(10, { paused: true })).toEqual({ days: [], lastInvitationAt: null, finishAt: null });
});
