import type { Job } from '../jobs/store/jobs.js';
import { findFillingsOf } from '../lists/store/filling.js';
import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';
import { type Outreach, updateOutreach } from './store/campaigns.js';
import type { OpenLead } from './store/leads.js';

export function describeOutOfLeads(name: string | null): string {
  return `"${name}" has run out of leads. It stays open, and continues when you add leads to its list.`;
}

const isStillToApproach = ({ contactedAt, invitation }: OpenLead): boolean => !contactedAt && !invitation;

/**
 * Tells the owner once when an open campaign has approached everyone in its list. That is when its senders fall idle, which can
 * be weeks before its last lead ends. It is told again only after the campaign has had a new lead.
 */
export async function watchSupply(
  { tx, job, outreach }: { tx: Tx; job: Job; outreach: Outreach },
  open: readonly OpenLead[],
  { hasListEnded, expectsMore }: { hasListEnded: boolean; expectsMore: boolean },
): Promise<void> {
  if (!expectsMore || open.some(isStillToApproach)) {
    if (outreach.isOutOfLeads) await updateOutreach(tx, outreach, { isOutOfLeads: false });
    return;
  }
  // A write that is on its way may still be refused, and its lead would then count as not approached.
  if (outreach.isOutOfLeads || !hasListEnded || open.some(({ atGate }) => atGate)) return;
  const fillings = await findFillingsOf(tx.db, outreach.listId);
  const hasHadSupply = outreach.admitted > 0 || fillings.ended > 0;
  if (fillings.running > 0 || !hasHadSupply) return;

  await updateOutreach(tx, outreach, { isOutOfLeads: true });
  await recordEvent(tx, job, 'campaign_out_of_leads', {
    campaignId: job.id,
    jobId: job.id,
    kind: job.kind,
    name: job.name,
    listId: outreach.listId,
    message: describeOutOfLeads(job.name),
  });
}
