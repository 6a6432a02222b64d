import { startCommandOfLimit } from '../accounts/limits.js';
import { startCommandOfDigest } from '../alerts/digest-settings.js';
import { findDigestSettings } from '../alerts/store/digests.js';
import { notFound } from '../errors.js';
import { startCommandOfLeftInvitation } from '../outreach/left-invitations.js';
import { findLeftInvitationsOfTenant } from '../outreach/store/left-invitations.js';
import { deleteSchedule } from '../schedules/manage.js';
import type { Tx } from '../store/store.js';
import { workflowIdOfDelivery } from '../webhooks/store/deliveries.js';
import { deleteAccount } from './account.js';
import {
  deleteJobsOfTenant,
  deleteRowsOfTenant,
  deleteWebhooksOfTenant,
  findLimitsOfTenant,
  lockAccountsOfTenant,
  lockSchedulesOfTenant,
  lockTenantForDeletion,
} from './store/tenant.js';

/** Terminates and does not cancel, since a cancellation starts more work, such as events and withdrawals. */
async function endWorkflows(tx: Tx, tenantId: string): Promise<void> {
  const digest = await findDigestSettings(tx.db, tenantId);
  const leftInvitations = await findLeftInvitationsOfTenant(tx.db, tenantId);
  const workflowIds = [
    ...leftInvitations.map((invitation) => startCommandOfLeftInvitation(invitation).workflowId),
    ...(digest?.dueAt ? [startCommandOfDigest(digest).workflowId] : []),
    ...(await findLimitsOfTenant(tx, tenantId)).map((limit) => startCommandOfLimit(limit).workflowId),
    ...(await deleteWebhooksOfTenant(tx, tenantId)).map(workflowIdOfDelivery),
    ...(await deleteJobsOfTenant(tx, tenantId)),
  ];
  for (const workflowId of workflowIds) tx.afterCommit({ type: 'terminate', workflowId });
}

/**
 * Deletes a tenant with all its data, and ends its workflows and Temporal Schedules. Each account goes as it does on its own, so
 * what its LinkedIn member has spent still counts in any other tenant.
 */
export async function deleteTenant(tx: Tx, id: string): Promise<void> {
  // A worker locks an account before it refers to the tenant. Once the tenant is locked, no account can be added.
  await lockAccountsOfTenant(tx, id);
  if (!(await lockTenantForDeletion(tx, id))) throw notFound('tenant', '/api/admin/tenants');
  await endWorkflows(tx, id);
  for (const schedule of await lockSchedulesOfTenant(tx, id)) await deleteSchedule(tx, schedule);
  for (const account of await lockAccountsOfTenant(tx, id)) await deleteAccount(tx, account);
  tx.beforeCommit(() => deleteRowsOfTenant(tx, id));
}
