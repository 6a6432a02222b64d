import { type RawBuilder, sql } from 'kysely';
import type { AboutPerson } from '../../people/person.js';
import type { Db } from '../../store/database.js';

interface Subject {
  campaignId?: string | null;
  jobId?: string;
  person?: AboutPerson | null;
}

function campaignIdOf({ campaignId, jobId, person }: Subject, accountId: string | null): RawBuilder<unknown> {
  if (campaignId) return sql`${campaignId}`;
  if (jobId) return sql`(select coalesce(campaign_id, id) from jobs where id = ${jobId})`;
  return sql`(
    select campaign_id from campaign_leads
    where person_id = ${person?.personId ?? null} and account_id = ${accountId} and contacted_at is not null
    order by contacted_at desc limit 1)`;
}

/** The campaign that an event names, or whose work it reports, or else the last in which its account approached its person. */
export async function findCampaignOfEvent(
  db: Db,
  { tenantId, accountId }: { tenantId: string; accountId: string | null },
  data: Subject,
): Promise<{ id: string; name: string | null } | undefined> {
  const { rows } = await sql<{ id: string; name: string | null }>`
    select id, name from jobs
    where id = ${campaignIdOf(data, accountId)} and tenant_id = ${tenantId} and kind in ('crawl', 'outreach')`.execute(
    db,
  );
  return rows[0];
}
