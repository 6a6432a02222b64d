import { createRequire } from 'node:module';
import type Holidays from 'date-holidays';
import { AndanteError, forPrograms } from '../errors.js';
import { DAY, isoTime } from '../time.js';

export interface Region {
  code: string;
  name: string;
}

const require = createRequire(import.meta.url);

/** The library takes a third of a second to load, which only those who use it should pay. */
function calendarOf(region?: string): Holidays {
  const Calendar: typeof Holidays = require('date-holidays');
  const [country, state] = region?.split('-') ?? [];
  const options = { languages: ['en'], types: ['public' as const] };
  return country ? new Calendar({ country, state }, options) : new Calendar();
}

/** Each country, and after it those of its parts that have holidays of their own. */
export function listRegions(): Region[] {
  const calendar = calendarOf();
  return Object.entries(calendar.getCountries('en'))
    .sort(([, first], [, second]) => first.localeCompare(second, 'en'))
    .flatMap(([code, name]) => [
      { code, name },
      ...Object.entries(calendar.getStates(code, 'en') ?? {}).map(([part, partName]) => ({
        code: `${code}-${part}`.toUpperCase(),
        name: `${name}: ${partName}`,
      })),
    ]);
}

/** The library takes a state that it does not know for its country, and an unknown country for one with no holidays. */
export function assertKnownRegion(region: string, field: string): void {
  if (listRegions().some(({ code }) => code === region)) return;
  throw new AndanteError(
    'invalid_request',
    'No public holidays are known for this region.',
    forPrograms(
      'Give a code such as "DE", "DE-BY" or "US-CA"; GET /api/holidays lists them.',
      'Choose one of the listed regions.',
    ),
  ).at(field);
}

const years = new Map<string, Map<string, string>>();

/** The names of a year's holidays, by date. One of several days has each of them, and a half day is left out. */
export function holidaysIn(region: string, year: number): Map<string, string> {
  const known = years.get(`${region} ${year}`);
  if (known) return known;
  const calendar = calendarOf(region);
  // One may have begun in the year before.
  const days = [...calendar.getHolidays(year - 1), ...calendar.getHolidays(year)].flatMap(
    ({ date, start, end, name }) =>
      Array.from({ length: Math.floor((Number(end) - Number(start)) / DAY + 0.1) }, (_, index) => ({
        date: isoTime(Date.parse(date.slice(0, 10)) + index * DAY).slice(0, 10),
        name,
      })),
  );
  const names = new Map(
    days.filter(({ date }) => date.startsWith(String(year))).map(({ date, name }) => [date, name]),
  );
  years.set(`${region} ${year}`, names);
  return names;
}
