import { type SqlBool, sql } from 'kysely';
import { previewOf } from '../inbox/messaging.js';
import type { StoredMessage } from '../inbox/store/messages.js';
import { findReplies } from '../inbox/store/replies.js';
import { describePerson } from '../people/store/people.js';
import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';
import { lockLeadOfReply, updateLeadOfReply } from './store/replies.js';

function announceLeads(tx: Tx, leads: readonly { jobId: string | null; endedAt: Date | null }[]): void {
  for (const { jobId, endedAt } of leads) if (jobId && !endedAt) tx.announce({ type: 'lead', jobId });
}

/** A profile or a thread can show an acceptance before the list of connections gives its time, so an earlier time replaces a later one. */
export async function tellLeadsOfAcceptance(
  tx: Tx,
  accountId: string,
  personId: string,
  at: Date,
): Promise<void> {
  // LinkedIn's clock may be behind ours, and nobody accepts before they are invited.
  const acceptedAt = sql<Date>`greatest(${at}, invited_at)`;
  const accepted = await tx.db
    .updateTable('campaignLeads')
    .set({ acceptedAt })
    .where((where) => where.and({ accountId, personId }))
    .where(
      sql<SqlBool>`invitation in ('sent', 'found') and (accepted_at is null or accepted_at > ${acceptedAt})`,
    )
    .returning(['id', 'jobId', 'endedAt'])
    .execute();
  tx.hooks.leadsChanged(
    tx,
    accepted.map(({ id }) => id),
  );
  announceLeads(tx, accepted);
  tx.announce({ type: 'connection', personId, accountId });
}

/**
 * A reply counts for the campaign that last approached the person, even if its sequence has run out. Messages can be stored in any
 * order, so an earlier reply corrects the time, and the status of a lead that the owner's response to it has stopped. Only the first
 * reply is reported, and the first one after the lead was resumed.
 */
async function countReply(tx: Tx, message: StoredMessage, personId: string): Promise<void> {
  const { sentAt } = message;
  const lead = await lockLeadOfReply(tx, personId, sentAt);
  if (!lead) return;
  const { repliedAt, resumedAt, repliesSeenThrough, endedAt } = lead;
  const isFirst = !repliedAt || sentAt < repliedAt;
  const isNews = !repliedAt || Boolean(resumedAt && repliesSeenThrough && repliesSeenThrough < sentAt);
  if (!isFirst && !isNews) return;
  const wasStoppedAfterIt = lead.reason === 'owner_wrote' && endedAt !== null && sentAt <= endedAt;
  const endsAsReplied = lead.status === 'completed' ? isNews : wasStoppedAfterIt && (isNews || !resumedAt);
  await updateLeadOfReply(tx, lead.id, {
    repliedAt: isFirst ? sentAt : repliedAt,
    ...(isNews && { resumedAt: null }),
    ...(endsAsReplied && { status: 'replied', reason: null, message: null, withdrawAt: null }),
  });
  if (!isNews) return;

  const { id: leadId, campaignId, accountId, companyKeys } = lead;
  if (companyKeys) tx.announce({ type: 'company_replied', campaignId, companyKeys });
  const person = await describePerson(tx.db, personId);
  await recordEvent(tx, { tenantId: message.tenantId, accountId }, 'lead_replied', {
    campaignId,
    leadId,
    conversationId: message.conversationId,
    lastMessage: previewOf(message),
    sentAt: sentAt.toISOString(),
    person,
  });
}

export async function tellLeadsOfMessages(
  tx: Tx,
  conversationId: string,
  messages: readonly StoredMessage[],
): Promise<void> {
  if (messages.length === 0) return;
  const leads = await tx.db
    .selectFrom('campaignLeads')
    .select(['personId', 'jobId', 'endedAt'])
    .select(
      sql<string[]>`array(select origin_token::text from actions where job_id = campaign_leads.job_id)`.as(
        'ownTokens',
      ),
    )
    .where(
      sql<SqlBool>`person_id in (select person_id from participants where conversation_id = ${conversationId})`,
    )
    .execute();
  const replies =
    leads.length > 0
      ? await findReplies(
          tx.db,
          messages.map(({ id }) => id),
        )
      : new Set();
  for (const message of messages) {
    if (
      message.senderId &&
      replies.has(message.id) &&
      leads.some(({ personId }) => personId === message.senderId)
    )
      await countReply(tx, message, message.senderId);
  }
  announceLeads(
    tx,
    leads.filter(({ ownTokens }) =>
      messages.some(({ originToken }) => !ownTokens.includes(originToken ?? '')),
    ),
  );
}
