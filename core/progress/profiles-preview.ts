import { z } from 'zod';
import { countWithoutProfile, type List } from '../lists/store/lists.js';
import { forecastOfNewJob, forecastSchema } from '../queue/forecast/forecast.js';
import { phasedWorkload } from '../queue/forecast/workload.js';
import type { Store } from '../store/store.js';
import { DAY } from '../time.js';
import { readAgendas } from './agendas.js';

export const profilesPreviewSchema = z
  .object({
    total: z.number().describe("The list's rows."),
    toRead: z
      .number()
      .describe(
        'The maximum number of profile reads that it would use. The other rows have a recent profile.',
      ),
    forecast: forecastSchema,
  })
  .meta({ title: 'Enrichment' });

/** Forecasts a batch that would read a list's profiles from now on, beside the account's other work. */
export async function previewProfiles(
  { db, clock }: Store,
  accountId: string,
  list: List,
  { contactInfo, reuseProfilesForDays }: { contactInfo: boolean; reuseProfilesForDays: number },
): Promise<z.infer<typeof profilesPreviewSchema>> {
  const now = clock.now();
  const toRead = await countWithoutProfile(db, list.id, {
    freshSince: new Date(now - reuseProfilesForDays * DAY),
    withContact: contactInfo,
  });
  const workload = phasedWorkload({ jobId: 'preview', pace: {} }, [
    { units: toRead, stepsPerUnit: { profile: 1 } },
  ]);
  const agendas = await readAgendas(db, [accountId], now);
  return {
    total: list.size,
    toRead,
    forecast: forecastOfNewJob(agendas, new Map([[accountId, workload]]), now),
  };
}
