import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import type { Tx } from '../store/store.js';
import type { Redactor } from './redactor.js';
import { findSearches, type SoleUses } from './store/known-facts.js';
import { type RedactedRow, redactTable } from './store/mentions.js';

// A list or a job that is about one person is often named after them. Their name means them there, even if it has a namesake
// elsewhere, is made of ordinary words, or stands among other capitalised words.

/** `anywhere` finds the searches that ask for the person, and `inLabel` takes the person out of the names. */
export async function redactLabels(
  tx: Tx,
  tenantId: string,
  about: SoleUses,
  { anywhere, inLabel }: { anywhere: Redactor; inLabel: Redactor },
): Promise<RedactedRow[]> {
  const askingForThem = (await findSearches(tx.db, tenantId)).filter(
    ({ input }) => !isDeepStrictEqual(anywhere.value(input), input),
  );
  const searchIds = [...about.searchIds, ...askingForThem.map(({ id }) => id)];
  const jobIds = [...searchIds, ...about.campaignIds];
  const parts = [
    { table: 'jobs', columns: ['name'], only: sql`id = any(${jobIds})` },
    { table: 'jobs', columns: ['input'], only: sql`id = any(${about.searchIds})` },
    {
      table: 'lists',
      columns: ['name'],
      only: sql`(id = any(${about.listIds}) or source_job_id = any(${searchIds}))`,
    },
    {
      table: 'schedules',
      columns: ['name'],
      only: sql`id in (select schedule_id from jobs where id = any(${searchIds}))`,
    },
    { table: 'events', columns: ['data'], only: sql`person_id is null and data->>'jobId' = any(${jobIds})` },
  ] as const;
  const redacted: RedactedRow[] = [];
  for (const { table, ...part } of parts)
    redacted.push(...(await redactTable(tx, tenantId, table, inLabel, part)));
  return redacted;
}
