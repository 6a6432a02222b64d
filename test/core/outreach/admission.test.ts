import fc from 'fast-check';
import { expect, test } from 'vitest';
import { approachOf, roomInPipeline } from '../../../core/outreach/admission.js';
import { numbered, stepsSchema } from '../../../core/outreach/sequence.js';
import { DEFAULT_PACE } from '../../../core/pacing/pace.js';
import { DAY, HOUR } from '../../../core/time.js';
import { INVITE, message, wait } from '../../support/steps.js';

const MONDAY = Date.parse('2027-03-01T10:00:00Z');
const VISIT = { type: 'visit' };
const approach = (steps, isConnected = false) =>
  approachOf(numbered(stepsSchema.parse(steps)), { isConnected });

test('the first approach is the invitation, or for a connection the message', () => {
  const steps = [VISIT, { type: 'like' }, wait('2d'), INVITE, wait('1d'), message('Hi')];
  expect(approach(steps)).toMatchObject({ budget: 'invitation', waitMs: 2 * DAY, openingIds: ['1', '2'] });
  expect(Object.fromEntries(approach(steps).uses)).toEqual({ profile: 1, engagement: 1, invitation: 1 });
  expect(approach(steps, true)).toMatchObject({ budget: 'message', waitMs: 3 * DAY });
  expect(approach([INVITE, wait('1d'), message('Hi')])).toMatchObject({ waitMs: 0, stepIds: ['1'] });
  expect(approach([wait('1d')])).toMatchObject({ budget: 'profile', waitMs: 0 });
});

test('"visit, wait, invite" uses each working day\'s cap, and builds up no backlog', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 2, max: 14 * 24 }), (cap, hours) => {
      const caps = { ...DEFAULT_PACE.caps, invitationsPerDay: cap };
      const account = { pace: { ...DEFAULT_PACE, caps }, timeZone: 'UTC', createdAt: new Date(0) };
      const way = approach([VISIT, { ...wait(`${hours}h`), jitter: 0 }, INVITE]);
      let dueTimes = [];
      for (let day = 0; day < 56; day++) {
        if (day % 7 >= 5) continue;
        const now = MONDAY + day * DAY;
        const pipeline = {
          leads: dueTimes.length,
          begunToday: 0,
          budgetLeft: cap,
          sharers: 1,
          roomAtGate: 3,
        };
        const begun = roomInPipeline(account, way, {}, pipeline, now);
        expect(begun).toBeLessThanOrEqual(cap * 1.25 + 3);
        dueTimes.push(...Array(begun).fill(now + hours * HOUR));
        const due = dueTimes.filter((at) => at <= now + 7 * HOUR).length;
        if (day >= 28) expect(due).toBeGreaterThanOrEqual(cap);
        expect(due).toBeLessThanOrEqual(5 * (cap + 3));
        dueTimes = dueTimes.slice(Math.min(due, cap));
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
