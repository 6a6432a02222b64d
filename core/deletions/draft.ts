import { sql } from 'kysely';
import { freeKeyOfCampaign } from '../definitions/store/keys.js';
import type { Job } from '../jobs/store/jobs.js';
import { endFilling } from '../lists/filling.js';
import type { Tx } from '../store/store.js';

/** Deletes a draft with the list that it was to fill, unless that has leads or a campaign. The caller must hold the job's row lock. */
export async function deleteDraft(tx: Tx, job: Job): Promise<void> {
  const { id } = job;
  await endFilling(tx, job);
  await freeKeyOfCampaign(tx, id);
  const { rows: lists } = await sql<{ id: string }>`select id from lists where source_job_id = ${id}`.execute(
    tx.db,
  );
  await tx.db.deleteFrom('jobs').where('id', '=', id).execute();
  await sql`
    delete from lists where id = any(${lists.map((list) => list.id)}) and size = 0
      and not exists (select from outreaches where list_id = lists.id) and not exists (select from jobs where fills_list_id = lists.id)`.execute(
    tx.db,
  );
}
