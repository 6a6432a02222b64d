import { z } from 'zod';
import { DAY, HOUR, MINUTE, SECOND } from './time.js';

const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };

export function durationMs(duration: string): number {
  return [...duration.matchAll(/([\d.]+)([smhdw])/g)].reduce(
    (sum, [, count, unit = '']) => sum + Math.round(Number(count) * (UNITS[unit] ?? 0)),
    0,
  );
}

export const durationSchema = z
  .string()
  .regex(/^(\d{1,6}(\.\d{1,3})?[smhdw] ?){1,4}$/, 'Expected a duration such as "45m", "2d" or "1w 3d"')
  .refine((duration) => durationMs(duration) <= 365 * DAY, 'A duration may be at most a year');
