import { sql } from 'kysely';
import { deleteBrowser } from '../accounts/pairing.js';
import { type Account, lockAccountForDeletion } from '../accounts/store/accounts.js';
import { noteDeparture } from '../accounts/store/members.js';
import { Redactor } from '../erasure/redactor.js';
import { redactTable } from '../erasure/store/mentions.js';
import { cancelJobs } from '../jobs/ending.js';
import { hasEnded } from '../jobs/job.js';
import { lockJob, updateJob } from '../jobs/store/jobs.js';
import { deleteUntouchedLists } from '../lists/store/uses.js';
import { releaseLeadsOf } from '../outreach/senders.js';
import {
  findCampaignsOfSender,
  getOutreach,
  getSenders,
  updateOutreach,
} from '../outreach/store/campaigns.js';
import { deleteUnused, forgetCardsOfUnused, keepContactMarks } from '../retention/store/unused.js';
import { stopSchedulesOfAccount } from '../schedules/status.js';
import type { Tx } from '../store/store.js';
import { forgetSubject } from '../tenants/store/changes.js';

/** A campaign that has or had another sender stays, with all its leads. */
async function leaveSharedCampaigns(tx: Tx, accountId: string): Promise<void> {
  for (const { id } of await findCampaignsOfSender(tx.db, accountId, { openOnly: false })) {
    const [campaign, outreach] = [await lockJob(tx, id), await getOutreach(tx.db, id)];
    const without = (ids: string[]): string[] => ids.filter((senderId) => senderId !== accountId);
    const [senderIds, formerSenderIds] = [without(outreach.senderIds), without(outreach.formerSenderIds)];
    const [heirId] = [...senderIds, ...formerSenderIds];
    if (!heirId) continue;
    await updateOutreach(tx, outreach, { senderIds, formerSenderIds });
    updateJob(tx, campaign, { accountId: heirId });
    await releaseLeadsOf(tx, campaign, accountId, await getSenders(tx.db, outreach));
    const left = await tx.db
      .updateTable('campaignLeads')
      .set({ accountId: null, withdrawAt: null })
      .where((where) => where.and({ campaignId: id, accountId }))
      .returning('id')
      .execute();
    tx.hooks.leadsChanged(
      tx,
      left.map((lead) => lead.id),
    );
    if (!hasEnded(campaign)) tx.announce({ type: 'job', job: campaign });
  }
}

/** Deletes an account with its cookies, inbox, jobs and lists, and the people whom only it knew. */
export async function deleteAccount(
  tx: Tx,
  { id, tenantId, userId, memberId, name }: Account,
): Promise<void> {
  await noteDeparture(tx, await lockAccountForDeletion(tx, id));
  await deleteBrowser(tx, { tenantId, userId });
  await leaveSharedCampaigns(tx, id);
  await stopSchedulesOfAccount(tx, id);
  const ownJobs = tx.db.selectFrom('jobs').select('id').where('accountId', '=', id);
  await cancelJobs(
    tx,
    (await ownJobs.where('status', 'in', ['draft', 'running', 'paused']).execute()).map((job) => job.id),
  );
  tx.beforeCommit(async () => {
    const own = sql`account_id = ${id}`;
    const ofOwnCampaigns = sql`campaign_id in (select id from jobs where ${own})`;
    await keepContactMarks(tx, { messages: own, leads: ofOwnCampaigns, invitations: own, actions: own });
    const lists = await tx.db.selectFrom('lists').select('id').where('sourceJobId', 'in', ownJobs).execute();
    await tx.db.deleteFrom('accounts').where('id', '=', id).execute();
    await forgetSubject(tx.db, id, name);
    await deleteUntouchedLists(
      tx,
      tenantId,
      lists.map((list) => list.id),
    );
    // What was spent stays spent, and names nobody.
    await sql`update ledger set account_id = gen_random_uuid(), key = md5(key), campaign_id = null where ${own}`.execute(
      tx.db,
    );
    await deleteUnused(tx, sql`tenant_id = ${tenantId}`, ['profiles', 'job_changes']);
    // LinkedIn puts the viewer's own profile into its responses about others.
    await redactTable(tx, tenantId, 'profiles', new Redactor({ memberId }));
    await forgetCardsOfUnused(tx, tenantId);
  });
}
