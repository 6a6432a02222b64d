import type { Account } from '../../core/accounts/store/accounts.js';
import { type ListedLead, listLeads } from '../../core/lists/store/lists.js';
import { admit, endUnbegun } from '../../core/outreach/create.js';
import { findObstacles } from '../../core/outreach/obstacles.js';
import { roomiestOf, roomOf } from '../../core/outreach/sender-room.js';
import { chosenSenderOf } from '../../core/outreach/senders.js';
import { updateOutreach } from '../../core/outreach/store/campaigns.js';
import { findTies } from '../../core/outreach/store/contacts.js';
import { findLead, type OpenLead } from '../../core/outreach/store/leads.js';
import type { CampaignContext } from './campaign-context.js';
import { roomFor } from './sender-room.js';

/** `paced` means that the gate has room, but today's leads have all been begun. */
export type AdmissionStop = 'no_room' | 'paced' | 'list_ended' | 'more_to_look_at';

const LEADS_PER_LOOK = 50;

/** Admits or skips rows in their order, until one has no sender. Gives how many it has dealt with. */
export async function takeRows(
  context: CampaignContext,
  rows: readonly ListedLead[],
  senderFor: (tiedTo: string | undefined) => string | undefined,
): Promise<number> {
  const { tx, job, outreach, settings } = context;
  const { senderIds } = outreach;
  const obstacles = await findObstacles(
    tx.db,
    { tenantId: job.tenantId, campaignId: job.id, senderIds, settings, now: tx.now },
    rows,
  );
  const ties = await findTies(
    tx.db,
    senderIds,
    rows.map(({ personId }) => personId),
  );
  for (const [index, row] of rows.entries()) {
    const { personId } = row;
    const reason = obstacles.get(personId);
    const senderId = reason
      ? undefined
      : senderFor(chosenSenderOf(row.facts, senderIds) ?? ties.get(personId)?.accountId);
    if (senderId) await admit(tx, job, row, senderId);
    else if (!reason) return index;
    // They may have been stopped, or admitted out of turn, before their row came.
    else if (!(await findLead(tx.db, { campaignId: job.id, personId })))
      await endUnbegun(tx, job, row, { status: 'skipped', reason });
  }
  return rows.length;
}

/** Takes leads from the list, in its order, while a sender has room, and says what stopped it. */
export async function takeFromList(
  context: CampaignContext,
  senders: readonly Account[],
  open: readonly OpenLead[],
): Promise<AdmissionStop> {
  const { tx, outreach } = context;
  const { rows, nextCursor } = await listLeads(tx.db, outreach.listId, {
    cursor: outreach.admittedThrough,
    limit: LEADS_PER_LOOK,
  });
  if (rows.length === 0) return 'list_ended';
  const room = new Map<string, number>();
  let full: AdmissionStop = 'no_room';
  for (const sender of senders) {
    // Which kind the next row is may not be known yet, so there must be room for either.
    const strangers = await roomFor(context, sender, open, { isConnected: false });
    const connections = await roomFor(context, sender, open, { isConnected: true });
    const taken = strangers.atGate.length + connections.atGate.length;
    const atGate = Math.min(roomOf(context.settings) - taken, strangers.open);
    const today = Math.min(strangers.today, connections.today);
    room.set(sender.id, Math.min(atGate, today));
    if (today < atGate) full = 'paced';
  }
  const roomiest = (): string | undefined => roomiestOf(new Map([...room].filter(([, left]) => left > 0)));
  if (!roomiest()) return full;

  const taken = await takeRows(context, rows, (tiedTo) => {
    const senderId = roomiest() && (tiedTo ?? roomiest());
    if (senderId && room.has(senderId)) room.set(senderId, (room.get(senderId) ?? 0) - 1);
    return senderId;
  });
  await updateOutreach(tx, outreach, {
    admitted: outreach.admitted + taken,
    admittedThrough: rows[taken - 1]?.seq,
  });
  if (taken < rows.length) return full;
  return nextCursor ? 'more_to_look_at' : 'list_ended';
}
