import { z } from 'zod';
import { assertKnownRegion, holidaysIn, listRegions, warningsAbout } from '../../core/pacing/holidays.js';
import { DAY, isoTime } from '../../core/time.js';
import { route } from '../http/route.js';

export const holidayRoutes = [
  route({
    method: 'GET',
    path: '/holidays',
    name: 'listHolidays',
    summary: "List the regions for `pace.holidays`, or one region's upcoming holidays",
    query: z.strictObject({ region: z.string().trim().toUpperCase().max(20).optional() }),
    data: z.object({
      regions: z.array(z.object({ code: z.string(), name: z.string() })),
      holidays: z
        .array(z.object({ date: z.string(), name: z.string() }))
        .describe('The public holidays of `region` in the next 12 months.'),
      warnings: z
        .array(z.string())
        .describe('What the holidays of `region` leave out, and what to do about it.'),
    }),
    async handle({ store, query: { region } }) {
      if (!region) return { regions: listRegions(), holidays: [], warnings: [] };
      assertKnownRegion(region, 'region');
      const now = store.clock.now();
      const [year, today] = [new Date(now).getUTCFullYear(), isoTime(now).slice(0, 10)];
      const holidays = [...holidaysIn(region, year), ...holidaysIn(region, year + 1)]
        .map(([date, name]) => ({ date, name }))
        .filter(({ date }) => date >= today && Date.parse(date) < now + 365 * DAY);
      return {
        regions: listRegions().filter(({ code }) => code === region),
        holidays,
        warnings: warningsAbout(region),
      };
    },
  }),
];
