import { expect, test } from 'vitest';
import { durationSchema } from '../../core/duration.js';
import { laterSchema } from '../../core/later.js';
import { workingHoursSchema } from '../../core/pacing/working-hours.js';

test('a duration is understood as people type it, and refused if it is in doubt', () => {
  const understood = {
    '1w 3d': '1w 3d',
    '2d12h': '2d12h',
    '2 days': '2d',
    ' 2Days ': '2d',
    '2 D': '2d',
    'a day': '1d',
    'an hour': '1h',
    'half an hour': '0.5h',
    'Two weeks': '2w',
    '1 week and 3 days': '1w 3d',
    '1 hr, 30 mins.': '1h 30m',
    '1,5 days': '1.5d',
    '45 sec': '45s',
    '2 months': '60d',
    'a year': '365d',
    '1y': '365d',
    '3\u00a0days': '3d',
    '30 MIN': '30m',
  };
  for (const [typed, stored] of Object.entries(understood))
    expect.soft(durationSchema.parse(typed), typed).toBe(stored);
  for (const typed of [
    '',
    '2',
    'days',
    '3M',
    '-2 days',
    '2 business days',
    '1,000 minutes',
    '2-3 days',
    '500ms',
    '53 weeks',
    '1.5 months',
    'twenty one days',
    '1 000 minutes',
  ])
    expect.soft(durationSchema.safeParse(typed).success, typed).toBe(false);
});

test('one that is too long is refused for its length, and not for its form', () => {
  for (const schema of [durationSchema, laterSchema])
    for (const typed of ['2y', '2 years', '400d'])
      expect.soft(schema.safeParse(typed).error.issues[0].message, typed).toContain('at most a year');
});

test('a time of day is understood as people type it', () => {
  const hours = (from, to) => {
    const { data } = workingHoursSchema.safeParse({ days: ['mon'], from, to });
    return data && `${data.from} ${data.to}`;
  };
  for (const [from, to, stored] of [
    ['9:00', '17:00', '09:00 17:00'],
    ['9am', '5 PM', '09:00 17:00'],
    ['9', '17', '09:00 17:00'],
    ['8.30', '5:15 p.m.', '08:30 17:15'],
    ['0930', '17h30', '09:30 17:30'],
    ['12am', '12pm', '00:00 12:00'],
    ['noon', 'midnight', '12:00 00:00'],
    ['0:00', '24:00', '00:00 24:00'],
    ['22:00', '6:00', '22:00 06:00'],
    ['09:00', '05:00', '09:00 05:00'],
    ['9:00\u202fAM', '17:00:00', '09:00 17:00'],
    ['9', '5'],
    ['9am', '5:30'],
    ['13pm', '18:00'],
    ['0am', '18:00'],
    ['9:60', '18:00'],
    ['9', '25'],
    ['', '18:00'],
    ['9am', '9:00'],
  ])
    expect.soft(hours(from, to), `${from} to ${to}`).toBe(stored);
});
