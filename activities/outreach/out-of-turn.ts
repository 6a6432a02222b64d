import { randomUUID } from 'node:crypto';
import type { Account } from '../../core/accounts/store/accounts.js';
import { createJob } from '../../core/jobs/start.js';
import { countOpenJobs, tryLockJob } from '../../core/jobs/store/jobs.js';
import { classOf } from '../../core/jobs/wait-reasons.js';
import { mayChangeSender } from '../../core/outreach/lead-state.js';
import { roomOf } from '../../core/outreach/sender-room.js';
import { moveToSender } from '../../core/outreach/senders.js';
import { hasStep } from '../../core/outreach/sequence.js';
import { listUntaken, updateOutreach } from '../../core/outreach/store/campaigns.js';
import type { OpenLead } from '../../core/outreach/store/leads.js';
import { takeRows } from './admission.js';
import type { CampaignContext } from './campaign-context.js';
import { type Room, roomFor } from './sender-room.js';

/** Leads that nobody has approached leave a sender that is down for one that can work. Its own connections wait for it, since only it can message them, and so do the leads for which it was chosen. */
export async function moveStrandedLeads(
  { tx, job: campaign }: CampaignContext,
  senders: readonly Account[],
  open: readonly OpenLead[],
): Promise<void> {
  const stranded = open.filter(
    (lead) =>
      mayChangeSender(lead) &&
      !lead.isConnected &&
      !lead.hasChosenSender &&
      !senders.some(({ id }) => id === lead.accountId),
  );
  for (const [index, { jobId }] of stranded.entries()) {
    // A lead's job is locked before its campaign, so one that is taken now is left for the next look.
    const job = await tryLockJob(tx, jobId);
    const taker = senders[index % senders.length];
    if (job?.status === 'running' && taker) await moveToSender(tx, campaign, job, taker.id);
  }
}

/** The list tells who is a connection only as far as that is stored, so the sender's connections are read once for it. */
async function readConnectionsOnce(
  { tx, job, outreach, settings }: CampaignContext,
  accountId: string,
  listSize: number,
): Promise<'read' | 'reading'> {
  if (await countOpenJobs(tx.db, { accountId, kind: 'own_connections' })) return 'reading';
  // A list that a crawl fills grows with every step, and that crawl reads each profile anyway.
  if (listSize <= 1.1 * (outreach.connectionsRead[accountId] ?? 0)) return 'read';
  await updateOutreach(tx, outreach, {
    connectionsRead: JSON.stringify({ ...outreach.connectionsRead, [accountId]: listSize }),
  });
  await createJob(tx, {
    id: randomUUID(),
    tenantId: job.tenantId,
    accountId,
    kind: 'own_connections',
    input: { listId: outreach.listId, pace: settings.pace },
    emitsEndEvent: false,
    summary: "Find the sender's connections in a campaign's list",
  });
  return 'reading';
}

function isBlocked({ atGate, today }: Room): boolean {
  return today <= 0 || atGate.some(({ waiting }) => waiting && classOf(waiting.reason) === 'budget');
}

/**
 * Strangers need an invitation and connections only a message. While one kind waits for its budget, the other
 * is taken from further down the list. Says whether there may be more to take.
 */
export async function takePastTheBlocked(
  context: CampaignContext,
  senders: readonly Account[],
  open: readonly OpenLead[],
  listSize: number,
): Promise<boolean> {
  const { tx, outreach, settings } = context;
  if (!hasStep(settings.steps, 'invite') || !hasStep(settings.steps, 'message')) return false;
  let hasMore = false;
  for (const sender of senders) {
    const { id } = sender;
    const strangers = await roomFor(context, sender, open, { isConnected: false });
    const connections = await roomFor(context, sender, open, { isConnected: true });
    if (isBlocked(strangers) === isBlocked(connections)) continue;
    const connected = isBlocked(strangers);
    const free = connected ? connections : strangers;
    const room = Math.min(roomOf(settings) - free.atGate.length, free.open, free.today);
    if (room <= 0 || (await readConnectionsOnce(context, id, listSize)) === 'reading') continue;
    const rows = await listUntaken(
      tx.db,
      outreach,
      { limit: room },
      connected ? { connectedTo: [id] } : { strangersTo: outreach.senderIds },
    );
    let admitted = 0;
    await takeRows(context, rows.rows, (tiedTo) => {
      admitted++;
      return tiedTo ?? id;
    });
    hasMore ||= admitted < room && rows.nextCursor !== null;
  }
  return hasMore;
}
