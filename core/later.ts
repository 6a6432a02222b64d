import { DateTime } from 'luxon';
import { z } from 'zod';
import { durationMs, durationSchema } from './duration.js';
import { AndanteError } from './errors.js';
import { DAY, isoTime } from './time.js';

const dateOrTime = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

/** When something should happen. It is a plain string in the OpenAPI document, where the patterns of a union would fill a page. */
export const laterSchema = z
  .string()
  .max(100, { abort: true })
  .refine(
    (given) => dateOrTime.safeParse(given).success || durationSchema.safeParse(given).success,
    'Expected a date such as "2030-03-01", a time with its zone, or a duration of at most a year, such as "2w"',
  );

/** The forms of `laterSchema`, for the description of a field. */
export const LATER_FORMS = 'A time with its zone, a date, or a duration such as "2w".';

const HORIZONS = { year: 366 * DAY, 'five years': 5 * 366 * DAY };

/** A date begins at midnight in `zone`, and a duration counts from `now`. */
export function timeMeantBy(given: string, zone: string, now: Date): Date {
  return dateOrTime.safeParse(given).success
    ? DateTime.fromISO(given, { zone }).toJSDate()
    : new Date(now.getTime() + durationMs(durationSchema.parse(given)));
}

export function assertIsAhead(
  field: string,
  time: Date,
  now: Date,
  within: keyof typeof HORIZONS = 'five years',
): void {
  const aheadMs = time.getTime() - now.getTime();
  if (aheadMs > 0 && aheadMs <= HORIZONS[within]) return;
  throw new AndanteError(
    'invalid_request',
    `body.${field}: Expected a time in the next ${within}, and this is ${isoTime(time.getTime())}.`,
    aheadMs > 0 ? 'Choose an earlier time.' : 'Choose a later time, or leave it out.',
  ).at(field, `Choose a time in the next ${within}.`);
}
