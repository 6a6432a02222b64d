import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type Holidays from 'date-holidays';
import { AndanteError, forPrograms } from '../errors.js';
import { DAY, isoTime } from '../time.js';

export interface Region {
  code: string;
  name: string;
}

const require = createRequire(import.meta.url);

/**
 * The library is slow to load, so it is loaded only when an account uses it. It must be the ES module, which `import.meta.resolve`
 * finds, because the CommonJS build throws for every region that has a holiday of the Chinese calendar.
 */
function calendarOf(region?: string): Holidays {
  const Calendar: typeof Holidays = require(fileURLToPath(import.meta.resolve('date-holidays'))).default;
  const [country, state] = region?.split('-') ?? [];
  const options = { languages: ['en'], types: ['public' as const] };
  return country ? new Calendar({ country, state }, options) : new Calendar();
}

/** Each country, and after it those of its subdivisions that have holidays of their own. */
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

/** The library rejects nothing. It treats an unknown subdivision as its country, and an unknown country as having no holidays. */
export function assertKnownRegion(region: string, field: string): void {
  if (listRegions().some(({ code }) => code === region)) return;
  throw new AndanteError(
    'invalid_request',
    'No public holidays are known for this region.',
    forPrograms(
      'Use a code such as "PT", "GB-ENG" or "US-CA". GET /api/holidays lists all regions.',
      'Choose one of the listed regions.',
    ),
  ).at(field);
}

/** The subdivision that a suggestion names, where the first in the list would be an odd example. */
const USUAL_SUBDIVISIONS = ['AU-NSW', 'CA-ON', 'CH-ZH', 'DE-BY', 'ES-MD', 'GB-ENG', 'IN-MH', 'US-CA'];

/** What no subdivision of a country has either. */
const MISSING_FROM_DATA: Record<string, string> = {
  IN: 'The holidays of India lack Diwali, Holi and most other festivals whose date changes each year. Add them as days off.',
};

/** Says what a region's holidays leave out. For example, `GB` lacks the summer bank holiday, and `CA` lacks Victoria Day. */
export function warningsAbout(region: string): string[] {
  const regions = listRegions();
  const subdivisions = regions.filter(({ code }) => code.startsWith(`${region}-`));
  const example = subdivisions.find(({ code }) => USUAL_SUBDIVISIONS.includes(code)) ?? subdivisions[0];
  const suggestion =
    example &&
    `${region} has only the holidays that apply nationwide. To include regional ones, choose a subdivision such as ${example.code} (${example.name}).`;
  return [suggestion, MISSING_FROM_DATA[region.slice(0, 2)]].filter((warning) => warning !== undefined);
}

const years = new Map<string, Map<string, string>>();

/** The names of a year's holidays, by date. A holiday of several days is listed on each of them, and half days are left out. */
export function holidaysIn(region: string, year: number): Map<string, string> {
  const known = years.get(`${region} ${year}`);
  if (known) return known;
  const calendar = calendarOf(region);
  // A holiday may have begun in the year before.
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
