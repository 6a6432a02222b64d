import { z } from 'zod';

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;

const STORED_TIME = /^(([01]\d|2[0-3]):[0-5]\d|24:00)$/;
const TYPED_TIME = /^(\d{1,2})(?:[:.h]?(\d\d)(?::00)?|h)? ?(?:([ap])\.?(?:m\.?)?)?$/;
const NAMED_TIMES = new Map([
  ['noon', '12:00'],
  ['midday', '12:00'],
  ['midnight', '00:00'],
]);

/** "9am", "9.30" or "5:30 pm" as it is stored, such as "09:00". Returns an empty string if it is not a time of day. */
function storedTime(typed: string): string {
  const text = typed.trim().toLowerCase().replace(/\s+/g, ' ');
  const [, digits, minutes = '00', half] = TYPED_TIME.exec(text) ?? [];
  if (digits === undefined) return NAMED_TIMES.get(text) ?? '';
  const given = Number(digits);
  if (half && (given < 1 || given > 12)) return '';
  const hour = half ? (given % 12) + (half === 'p' ? 12 : 0) : given;
  const time = `${String(hour).padStart(2, '0')}:${minutes}`;
  return STORED_TIME.test(time) ? time : '';
}

export function minutesOfDay(time: string): number {
  return Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
}

/** "9" to "5" would run through the night, which is hardly what was meant. */
function mayMeanAfternoon(from: string, typedTo: string): boolean {
  const [opens, closes] = [minutesOfDay(storedTime(from)), minutesOfDay(storedTime(typedTo))];
  return /^[1-9]([:.]?\d\d)?$/.test(typedTo.trim()) && closes <= opens && closes + 12 * 60 > opens;
}

const timeOfDay = z
  .string()
  .max(20, { abort: true })
  .refine(storedTime, { error: 'Expected a time such as "9:00", "17:30" or "5pm"', abort: true });

export const workingHoursSchema = z
  .strictObject({ days: z.array(z.enum(WEEKDAYS)).min(1).max(7), from: timeOfDay, to: timeOfDay })
  .refine(({ from, to }) => !mayMeanAfternoon(from, to), {
    error: 'This could be morning or afternoon, so add "am" or "pm"',
    path: ['to'],
    abort: true,
  })
  .overwrite((hours) => ({ ...hours, from: storedTime(hours.from), to: storedTime(hours.to) }))
  .refine(({ from, to }) => {
    const minutes = minutesOfDay(to) - minutesOfDay(from);
    return from !== '24:00' && (minutes < 0 ? minutes + 24 * 60 : minutes) >= 15;
  }, 'Working hours must last at least 15 minutes; a whole day is "00:00" to "24:00"')
  .describe('In the time zone of the account. If `to` is before `from`, the hours run into the next day.');
export type WorkingHours = z.infer<typeof workingHoursSchema>;
