import { z } from 'zod';
import { DAY, HOUR, MINUTE, SECOND } from './time.js';

const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };
const SHORT_FORM = /^(\d{1,6}(\.\d{1,3})?[smhdw] ?){1,4}$/;
const NUMBERS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
const UNIT_WORDS =
  /(?<=\d) ?(s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:(?:ou)?rs?)?|d(?:ays?)?|w(?:(?:ee)?ks?)?)(?![a-z])\.?/g;

/** Of a duration in the short form, in which it is stored. */
export function durationMs(duration: string): number {
  return [...duration.matchAll(/([\d.]+)([smhdw])/g)].reduce(
    (sum, [, count, unit = '']) => sum + Math.round(Number(count) * (UNITS[unit] ?? 0)),
    0,
  );
}

/** "1 week and 3 days" becomes "1w 3d". What is not understood does not come out in the short form. */
function shorten(typed: string): string {
  // "3M" is as likely to mean months as minutes.
  if (SHORT_FORM.test(typed) || /\d\s*M(?![a-z])/i.exec(typed)?.[0].endsWith('M')) return typed;
  return typed
    .toLowerCase()
    .replace(/(?<=\d),(?=\d{1,2}(?!\d))/g, '.')
    .replace(/(\s|,(?!\d)|\band\b)+/g, ' ')
    .trim()
    .replace(/^half an? /, '0.5 ')
    .replace(/^an? /, '1 ')
    .replace(/\b[a-z]+\b/g, (word) => (NUMBERS.includes(word) ? String(NUMBERS.indexOf(word)) : word))
    .replace(/(?<![\d.])(\d+) ?months?\b/g, (_whole, months) => `${months * 30}d`)
    .replace(/(?<![\d.])(\d+) ?y(?:(?:ea)?rs?)?\b/g, (_whole, years) => `${years * 365}d`)
    .replace(UNIT_WORDS, (_whole, unit) => unit[0]);
}

export const durationSchema = z
  .string()
  .max(100, { abort: true })
  .overwrite(shorten)
  .refine((duration) => SHORT_FORM.test(duration), {
    error: 'Expected a duration such as "45 minutes", "2 days" or "1w 3d"',
    abort: true,
  })
  .refine((duration) => durationMs(duration) <= 365 * DAY, 'A duration may be at most a year');
