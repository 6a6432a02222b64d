import { sql } from 'kysely';
import { deleteSchedules } from '../dossiers/schedules.js';
import { cancelJobs } from '../jobs/ending.js';
import { findJobs } from '../jobs/store/jobs.js';
import { wakeJob } from '../jobs/wake.js';
import { scrubMentions } from '../people/store/mentions.js';
import { deleteUnused, keepContactMarks } from '../people/store/unused.js';
import type { Tx } from '../store/store.js';
import { deleteBrowser } from './pairing.js';
import { type Account, lockAccount } from './store/accounts.js';

/** Campaigns that have other senders go on without this one and its leads. */
async function leaveSharedCampaigns(tx: Tx, accountId: string): Promise<void> {
  const { rows } = await sql<{ id: string }>`
    with shared as (
      update outreaches set sender_ids = array_remove(sender_ids, ${accountId})
      where ${accountId} = any(sender_ids) and cardinality(sender_ids) > 1 returning job_id, sender_ids)
    update jobs set account_id = sender_ids[1] from shared where id = job_id returning id`.execute(tx.db);
  for (const campaign of await findJobs(
    tx.db,
    rows.map(({ id }) => id),
  ))
    wakeJob(tx, campaign);
}

/** Deletes an account with its cookies, inbox, jobs and lists, and the people whom only it knew. */
export async function deleteAccount(tx: Tx, { id, tenantId, userId, memberId }: Account): Promise<void> {
  await lockAccount(tx, id);
  await deleteBrowser(tx, { tenantId, userId });
  await leaveSharedCampaigns(tx, id);
  await deleteSchedules(tx, { accountId: id });
  const ownJobs = tx.db.selectFrom('jobs').select('id').where('accountId', '=', id);
  await cancelJobs(
    tx,
    (await ownJobs.where('status', 'in', ['running', 'paused']).execute()).map((job) => job.id),
  );
  tx.beforeCommit(async () => {
    await keepContactMarks(tx, sql`account_id = ${id}`, sql`account_id = ${id}`);
    const lists = await tx.db.selectFrom('lists').select('id').where('sourceJobId', 'in', ownJobs).execute();
    await tx.db.deleteFrom('accounts').where('id', '=', id).execute();
    await sql`delete from lists where id = any(${lists.map((list) => list.id)}) and not exists (select from outreaches where list_id = lists.id)`.execute(
      tx.db,
    );
    await deleteUnused(tx, sql`tenant_id = ${tenantId}`, ['profiles']);
    // LinkedIn puts the viewer's own profile into its answers about others.
    await scrubMentions(
      tx,
      tenantId,
      [memberId],
      [],
      [{ table: 'profiles', columns: ['raw'], through: 'person_id' }],
    );
    // Those who are kept for a mark alone are kept by their ids alone.
    await sql`
      update people set first_name = null, last_name = null, headline = null, location = null, search_text = ''
      where tenant_id = ${tenantId} and not exists (select from relationships where person_id = people.id)
        and not exists (select from leads where person_id = people.id) and exists (select from contact_marks where person_id = people.id)`.execute(
      tx.db,
    );
  });
}
