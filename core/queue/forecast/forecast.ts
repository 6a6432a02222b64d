import { z } from 'zod';
import type { Budget } from '../../pacing/budget.js';
import { localDay, localTime } from '../../pacing/calendar.js';
import { DAY, isoTime } from '../../time.js';
import { type Agenda, simulate } from './simulate.js';
import type { Workload } from './workload.js';

export const forecastSchema = z.object({
  days: z
    .array(
      z.object({
        date: z.string(),
        profiles: z.number(),
        searchPages: z.number(),
        invitations: z.number(),
        messages: z.number(),
        engagements: z.number(),
      }),
    )
    .describe('The days that have work, for up to a year.'),
  lastInvitationAt: z.string().nullable(),
  finishAt: z
    .string()
    .nullable()
    .describe('Null if the pace would never let it finish, or if every sender is paused.'),
});
export type Forecast = z.infer<typeof forecastSchema>;

type Spent = Record<Budget, number>;

const DAYS_LISTED = 366;

const nothingSpent = (): Spent => ({ profile: 0, search: 0, invitation: 0, message: 0, engagement: 0 });

/** Carries each day's fraction over to the next, so that the whole numbers add up. */
function inWholeNumbers(days: ReadonlyMap<number, Spent>, dateOf: (day: number) => string): Forecast['days'] {
  const totals = nothingSpent();
  return [...days].flatMap(([day, spent]) => {
    function whole(budget: Budget): number {
      const before = totals[budget];
      totals[budget] += spent[budget];
      return Math.round(totals[budget]) - Math.round(before);
    }
    const counts = {
      profiles: whole('profile'),
      searchPages: whole('search'),
      invitations: whole('invitation'),
      messages: whole('message'),
      engagements: whole('engagement'),
    };
    return Object.values(counts).some(Boolean) ? { date: dateOf(day), ...counts } : [];
  });
}

/** The coming days of a job that would join the accounts' other work. Its workloads are given by account id. */
export function forecastOfNewJob(
  agendas: ReadonlyMap<string, Agenda>,
  workloads: ReadonlyMap<string, Workload>,
  now: number,
): Forecast {
  const own = [...workloads.values()];
  const jobId = own[0]?.jobId;
  const joined = [...agendas].map(([id, agenda]) => {
    const added = workloads.get(id);
    return added ? { ...agenda, workloads: [...agenda.workloads, added] } : agenda;
  });
  const days = new Map<number, Spent>();
  let lastInvitationAt: number | undefined;
  const ends = simulate(joined, now, (work) => {
    if (work.jobId !== jobId) return;
    if (work.stepsPerUnit.invitation) lastInvitationAt = Math.max(lastInvitationAt ?? now, work.at);
    if (work.day >= DAYS_LISTED) return;
    const spent = days.get(work.day) ?? nothingSpent();
    for (const budget of Object.keys(spent) as Budget[])
      spent[budget] += work.units * (work.stepsPerUnit[budget] ?? 0);
    days.set(work.day, spent);
  });

  const finishAt = ends.get(jobId ?? '') ?? null;
  const projected = own.find((workload) => workload.endsAt() === null);
  if (finishAt && lastInvitationAt && projected)
    lastInvitationAt = Math.max(lastInvitationAt, finishAt - (projected.tailMs ?? 0));
  const zone = joined[0]?.account.timeZone ?? 'UTC';
  const { start } = localDay(now, zone);
  return {
    days: inWholeNumbers(days, (day) => localTime(start + (day + 0.5) * DAY, zone).toISODate() ?? ''),
    lastInvitationAt: finishAt && lastInvitationAt ? isoTime(lastInvitationAt) : null,
    finishAt: finishAt ? isoTime(finishAt) : null,
  };
}
