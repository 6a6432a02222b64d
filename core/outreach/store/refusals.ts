import { sql } from 'kysely';
import type { Db } from '../../store/database.js';

/** The type of write of which one sender's last few in a campaign were all refused. */
export async function findRefusedType(
  db: Db,
  campaignId: string,
  { since, inARow }: { since: Date; inARow: number },
): Promise<'connect' | 'send' | undefined> {
  // The count of failed leads spares most campaigns the rest.
  const { rows } = await sql<{ type: 'connect' | 'send' }>`
    select type from (
      select actions.type, actions.account_id, actions.error->>'code' as code,
        row_number() over (partition by actions.type, actions.account_id order by actions.ended_at desc) as place
      from campaign_leads join actions on actions.job_id = campaign_leads.job_id
      where campaign_leads.campaign_id = ${campaignId} and actions.type in ('connect', 'send')
        and actions.status in ('completed', 'failed') and actions.ended_at > ${since}
        and (select count(*) from campaign_leads where campaign_id = ${campaignId} and status = 'failed' and ended_at > ${since}) >= ${inARow}
    ) latest
    where place <= ${inARow} and code = 'linkedin_refused'
    group by type, account_id having count(*) = ${inARow}`.execute(db);
  return rows[0]?.type;
}
