import { sql } from 'kysely';
import type { Db } from '../../store/database.js';

/** An event about a lead was given its `campaignId` when it was recorded. One about a campaign itself has that as its `jobId`. */
export async function findCampaignOfEvent(
  db: Db,
  { tenantId }: { tenantId: string },
  { campaignId, jobId }: { campaignId?: string | null; jobId?: string },
): Promise<{ id: string; name: string | null } | undefined> {
  const id = campaignId ?? jobId;
  if (!id) return undefined;
  const { rows } = await sql<{ id: string; name: string | null }>`
    select id, name from jobs where id = ${id} and tenant_id = ${tenantId} and kind in ('crawl', 'outreach')`.execute(
    db,
  );
  return rows[0];
}
