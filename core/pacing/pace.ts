import { z } from 'zod';
import { AndanteError } from '../errors.js';
import { DAY } from '../time.js';
import { workingHoursSchema } from './working-hours.js';

const seconds = z.number().min(0).max(86_400);

const gapSchema = z
  .array(
    z
      .strictObject({ weight: z.number().positive().max(1000), minSeconds: seconds, maxSeconds: seconds })
      .refine((band) => band.minSeconds <= band.maxSeconds, 'minSeconds must not exceed maxSeconds')
      .meta({ title: 'GapBand' }),
  )
  .min(1)
  .max(10)
  .describe(
    'For each gap, Andante picks a band at random by its weight, and then a length within that band.',
  );
export type Gap = z.infer<typeof gapSchema>;

const bound = z.number().positive().max(1000);
const rangeSchema = z
  .strictObject({ min: bound, max: bound })
  .refine(({ min, max }) => min <= max, 'min must not exceed max')
  .meta({ title: 'Range' });

const breaksSchema = z.strictObject({
  shortAfterActions: rangeSchema,
  shortMinutes: rangeSchema,
  longAfterHours: rangeSchema,
  longMinutes: rangeSchema,
});
export type Breaks = z.infer<typeof breaksSchema>;

const gapsSchema = z.strictObject({
  profile: gapSchema,
  search: gapSchema,
  write: gapSchema,
  other: gapSchema,
});

const cap = z.int().min(0).max(1_000_000);
const capsSchema = z.strictObject({
  profilesPerDay: cap,
  searchPagesPerDay: cap,
  invitationsPerDay: cap,
  invitationsPerWeek: cap,
  pendingInvitations: cap,
  messagesPerDay: cap,
  engagementsPerDay: cap.describe('Likes, comments, follows and posts together.'),
});
export type Caps = z.infer<typeof capsSchema>;

const date = z.iso.date('Expected a date such as "2027-12-24"');
const daysOffSchema = z
  .array(
    z.union(
      [
        date,
        z
          .strictObject({ from: date, to: date })
          .refine(({ from, to }) => from <= to, { error: 'The last day is before the first', path: ['to'] })
          .refine(({ from, to }) => Date.parse(to) - Date.parse(from) <= 366 * DAY, {
            error: 'A range of days off may last at most a year; for longer, pause the account',
            path: ['to'],
          }),
      ],
      { error: 'Expected a date such as "2027-12-24", or a range with `from` and `to`' },
    ),
  )
  .max(400)
  .describe("Days on which no campaign runs, in the account's time zone. A range includes its last day.");

const pollSeconds = z.number().min(1).max(86_400);

export const paceSchema = z.strictObject({
  workingHours: workingHoursSchema.nullable(),
  daysOff: daysOffSchema,
  holidays: z
    .string()
    .trim()
    .toUpperCase()
    .max(20)
    .nullable()
    .describe('The region whose public holidays are days off, such as `DE`, `DE-BY` or `US-CA`.'),
  gaps: gapsSchema,
  breaks: breaksSchema.nullable(),
  caps: capsSchema,
  warmUp: z.boolean(),
  inboxPollSeconds: pollSeconds.describe(
    'The time between inbox polls in working hours, and for an hour after any message.',
  ),
  inboxPollSecondsAtRest: pollSeconds.describe(
    'The time between inbox polls at all other times. A change that sets only `inboxPollSeconds` raises this to at least that value.',
  ),
  confirmMinutes: z
    .number()
    .min(0)
    .max(1440)
    .describe(
      'How many minutes Andante checks whether a send with an unclear result arrived, before it marks it `unconfirmed`.',
    ),
});
export type Pace = z.infer<typeof paceSchema>;

const evenly = (minSeconds: number, maxSeconds: number): Gap => [{ weight: 1, minSeconds, maxSeconds }];

/** A preset sets the speed, and leaves the account's days off as they are. */
type Preset = Omit<Pace, 'daysOff' | 'holidays'>;

const USUAL_PACE: Preset = {
  workingHours: { days: ['mon', 'tue', 'wed', 'thu', 'fri'], from: '09:00', to: '18:00' },
  gaps: {
    profile: [
      { weight: 80, minSeconds: 8, maxSeconds: 15 },
      { weight: 15, minSeconds: 30, maxSeconds: 60 },
      { weight: 5, minSeconds: 120, maxSeconds: 180 },
    ],
    search: evenly(15, 30),
    write: evenly(120, 420),
    other: evenly(4, 8),
  },
  breaks: {
    shortAfterActions: { min: 20, max: 30 },
    shortMinutes: { min: 10, max: 15 },
    longAfterHours: { min: 2, max: 3 },
    longMinutes: { min: 50, max: 70 },
  },
  caps: {
    profilesPerDay: 80,
    searchPagesPerDay: 100,
    invitationsPerDay: 20,
    invitationsPerWeek: 100,
    pendingInvitations: 500,
    messagesPerDay: 50,
    engagementsPerDay: 30,
  },
  warmUp: true,
  inboxPollSeconds: 300,
  inboxPollSecondsAtRest: 1800,
  confirmMinutes: 15,
};

export const DEFAULT_PACE: Pace = { ...USUAL_PACE, daysOff: [], holidays: null };

export function mapCaps(caps: Caps, change: (cap: number) => number): Caps {
  return Object.fromEntries(Object.entries(caps).map(([name, cap]) => [name, change(cap)])) as Caps;
}

const FAST_PACE: Preset = {
  workingHours: null,
  gaps: { profile: evenly(0, 0), search: evenly(0, 0), write: evenly(0, 0), other: evenly(0, 0) },
  breaks: null,
  caps: mapCaps(DEFAULT_PACE.caps, () => 100_000),
  warmUp: false,
  inboxPollSeconds: 5,
  inboxPollSecondsAtRest: 5,
  confirmMinutes: 15,
};

const HIGHEST_CAPS: Caps = {
  profilesPerDay: 200,
  searchPagesPerDay: 250,
  invitationsPerDay: 100,
  invitationsPerWeek: 200,
  pendingInvitations: 700,
  messagesPerDay: 150,
  engagementsPerDay: 100,
};
const SHORTEST_GAP_SECONDS: Record<keyof Pace['gaps'], number> = {
  profile: 8,
  search: 4,
  write: 30,
  other: 2,
};
const LOWEST = { inboxPollSeconds: 60, inboxPollSecondsAtRest: 60, confirmMinutes: 15 };

export const paceChangeSchema = z.union([
  paceSchema.extend({ gaps: gapsSchema.partial(), caps: capsSchema.partial() }).partial(),
  z.enum(['default', 'fast']).describe('`fast` has no waits and is for sandbox accounts only.'),
]);
export type PaceChange = z.infer<typeof paceChangeSchema>;

export function shortestSeconds(gap: Gap): number {
  return Math.min(...gap.map((band) => band.minSeconds));
}

function brokenBounds(pace: Pace): { name: string; rule: string }[] {
  const caps = (Object.keys(HIGHEST_CAPS) as (keyof Caps)[])
    .filter((name) => pace.caps[name] > HIGHEST_CAPS[name])
    .map((name) => ({ name: `caps.${name}`, rule: `may be at most ${HIGHEST_CAPS[name]}` }));
  const gaps = (Object.keys(SHORTEST_GAP_SECONDS) as (keyof Pace['gaps'])[])
    .filter((name) => shortestSeconds(pace.gaps[name]) < SHORTEST_GAP_SECONDS[name])
    .map((name) => ({
      name: `gaps.${name}`,
      rule: `must be at least ${SHORTEST_GAP_SECONDS[name]} seconds`,
    }));
  const times = (Object.keys(LOWEST) as (keyof typeof LOWEST)[])
    .filter((name) => pace[name] < LOWEST[name])
    .map((name) => ({ name, rule: `must be at least ${LOWEST[name]}` }));
  return [...caps, ...gaps, ...times];
}

export function changePace(current: Pace, change: PaceChange, { sandbox }: { sandbox: boolean }): Pace {
  const patch = typeof change === 'string' ? { default: USUAL_PACE, fast: FAST_PACE }[change] : change;
  const pace = {
    ...current,
    ...patch,
    gaps: { ...current.gaps, ...patch.gaps },
    caps: { ...current.caps, ...patch.caps },
    // Someone who asks for rarer polls does not want more of them at night.
    inboxPollSecondsAtRest:
      patch.inboxPollSecondsAtRest ?? Math.max(current.inboxPollSecondsAtRest, patch.inboxPollSeconds ?? 0),
  };
  const broken = sandbox ? [] : brokenBounds(pace);
  if (broken.length > 0) {
    throw new AndanteError(
      'invalid_request',
      `This pace would put the account at risk: ${broken.map(({ name, rule }) => `${name} ${rule}`).join('; ')}.`,
      'Stay within these limits. Only sandbox accounts may exceed them.',
      Object.fromEntries(
        broken.map(({ name, rule }) => [`pace.${name}`, `To keep the account safe, this ${rule}.`]),
      ),
    );
  }
  return pace;
}

export const campaignPaceSchema = z
  .strictObject({
    minGapSeconds: seconds.optional().describe('The minimum time between two steps of this job.'),
    dailyLimit: z
      .int()
      .min(1)
      .max(1_000_000)
      .optional()
      .describe('The maximum number of steps of one kind in a day.'),
    workingHours: workingHoursSchema.optional(),
  })
  .describe("Applies in addition to the account's pace, so it can only slow this job down.");
export type CampaignPace = z.infer<typeof campaignPaceSchema>;
