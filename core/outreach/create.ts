import type { Account } from '../accounts/store/accounts.js';
import { createJob } from '../jobs/start.js';
import type { Job } from '../jobs/store/jobs.js';
import type { List } from '../lists/store/lists.js';
import type { Tx } from '../store/store.js';
import type { OutreachSettings } from './outreach.js';

/** Stores the job of a lead. Its campaign's workflow starts it, as a child. */
export function createLeadJob(tx: Tx, campaign: Job, id: string, accountId: string): Promise<void> {
  return createJob(tx, {
    id,
    tenantId: campaign.tenantId,
    accountId,
    campaignId: campaign.id,
    kind: 'lead',
    input: {},
    announce: false,
  });
}

export interface NewOutreach {
  name: string;
  list: List;
  /** The campaign's own events are reported under the first. */
  senders: Account[];
  settings: OutreachSettings;
}

export async function createOutreach(
  tx: Tx,
  id: string,
  { name, list, senders, settings }: NewOutreach,
): Promise<void> {
  const summary = `Outreach from ${senders.length === 1 ? 'one sender' : `${senders.length} senders`}`;
  await createJob(tx, {
    id,
    tenantId: list.tenantId,
    accountId: senders[0]?.id ?? null,
    kind: 'outreach',
    name,
    input: settings,
    total: list.size,
    announce: true,
    summary,
  });
  await tx.db
    .insertInto('outreaches')
    .values({ jobId: id, listId: list.id, senderIds: senders.map((sender) => sender.id), judgedFrom: tx.now })
    .execute();
}
