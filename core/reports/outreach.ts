import { DateTime } from 'luxon';
import { z } from 'zod';
import { AndanteError } from '../errors.js';
import { localTime, timeZoneSchema } from '../pacing/calendar.js';
import type { Db } from '../store/database.js';
import { countsSchema, STAGES, type Stage } from './stages.js';
import { countMoves, type MoveFilter, type Moves } from './store/moves.js';

const bound = z.union([z.iso.date(), z.iso.datetime({ offset: true })], {
  error: 'Expected a date such as "2027-03-01"',
});

export const reportQuery = z.strictObject({
  from: bound.optional().describe('The first day, or a moment. Unless given, from the beginning.'),
  to: bound.optional().describe('The last day to include, or an exact time.'),
  groupBy: z.enum(['day', 'week', 'campaign', 'sender']).default('day'),
  timeZone: timeZoneSchema
    .optional()
    .describe('The time zone of the days. By default, that of the first account.'),
});
type ReportQuery = z.infer<typeof reportQuery> & { timeZone: string };

const rowSchema = z.object({
  key: z.string().describe("The day, the week's Monday, the campaign's id or the sender's `userId`."),
  name: z.string(),
  ...countsSchema.shape,
});
export type ReportRow = z.infer<typeof rowSchema>;

export const reportSchema = z.object({
  timeZone: z.string(),
  totals: countsSchema,
  rows: z.array(rowSchema).describe('Rows with no activity are omitted.'),
});

const noCounts = (): Record<Stage, number> =>
  Object.fromEntries(STAGES.map((stage) => [stage, 0])) as Record<Stage, number>;

function spanOf({ from, to, timeZone: zone }: ReportQuery): Pick<MoveFilter, 'since' | 'before'> {
  const since = from === undefined ? undefined : DateTime.fromISO(from, { zone }).toJSDate();
  const before =
    to === undefined
      ? undefined
      : DateTime.fromISO(to, { zone })
          .plus(to.includes('T') ? { milliseconds: 1 } : { days: 1 })
          .toJSDate();
  if (since && before && before <= since)
    throw new AndanteError('invalid_request', 'The last day is before the first.', 'Swap the two.').at('to');
  return { since, before };
}

function onCalendar(moves: Moves, unit: 'day' | 'week', zone: string): Moves {
  const date = localTime(Number(moves.key), zone).startOf(unit).toISODate() ?? '';
  return { ...moves, key: date, name: date };
}

/** Each lead counts once at each stage, on the day on which it got there. */
export async function reportOutreach(
  db: Db,
  filter: Omit<MoveFilter, 'since' | 'before'>,
  query: ReportQuery,
): Promise<z.infer<typeof reportSchema>> {
  const { groupBy, timeZone } = query;
  const within = { ...filter, ...spanOf(query) };
  const moves =
    groupBy === 'day' || groupBy === 'week'
      ? (await countMoves(db, within, 'time')).map((some) => onCalendar(some, groupBy, timeZone))
      : await countMoves(db, within, groupBy);
  const [totals, rows] = [noCounts(), new Map<string, ReportRow>()];
  for (const { stage, key, name, count } of moves) {
    const row = rows.get(key) ?? { key, name, ...noCounts() };
    rows.set(key, row);
    row[stage] += count;
    totals[stage] += count;
  }
  const inOrder = (first: ReportRow, second: ReportRow): number =>
    first.name.localeCompare(second.name, 'en') || first.key.localeCompare(second.key, 'en');
  return { timeZone, totals, rows: [...rows.values()].sort(inOrder) };
}
