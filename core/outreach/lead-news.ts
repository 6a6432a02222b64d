import { type SqlBool, sql } from 'kysely';
import { previewOf } from '../inbox/messaging.js';
import type { StoredMessage } from '../inbox/store/messages.js';
import { findReplies } from '../inbox/store/replies.js';
import { describePerson } from '../people/store/people.js';
import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';

function announceLeads(tx: Tx, leads: readonly { jobId: string | null; endedAt: Date | null }[]): void {
  for (const { jobId, endedAt } of leads) if (jobId && !endedAt) tx.announce({ type: 'lead', jobId });
}

export async function tellLeadsOfAcceptance(tx: Tx, accountId: string, personId: string): Promise<void> {
  const accepted = await tx.db
    .updateTable('campaignLeads')
    .set({ acceptedAt: tx.now })
    .where((where) => where.and({ accountId, personId }))
    .where(sql<SqlBool>`accepted_at is null and invitation in ('sent', 'found')`)
    .returning(['id', 'jobId', 'endedAt'])
    .execute();
  tx.hooks.leadsChanged(
    tx,
    accepted.map(({ id }) => id),
  );
  announceLeads(tx, accepted);
  tx.announce({ type: 'connection', personId, accountId });
}

/** A reply counts for its campaign even if the sequence has already run out. So does the first one after the lead was resumed. */
async function countReply(tx: Tx, message: StoredMessage, personId: string): Promise<void> {
  const lead = await tx.db
    .updateTable('campaignLeads')
    .set({
      repliedAt: sql`coalesce(replied_at, ${message.sentAt})`,
      resumedAt: null,
      status: sql`case when status = 'completed' then 'replied' else status end`,
    })
    .where(sql<SqlBool>`(replied_at is null or resumed_at is not null and replies_seen_through < ${message.sentAt}) and id = (
      select id from campaign_leads where person_id = ${personId} and contacted_at < ${message.sentAt}::timestamptz + interval '1 second' order by seq desc limit 1)`)
    .returning(['id', 'campaignId', 'accountId', 'companyKeys'])
    .executeTakeFirst();
  if (!lead) return;
  const { id: leadId, campaignId, accountId, companyKeys } = lead;
  tx.hooks.leadsChanged(tx, [leadId]);
  if (companyKeys) tx.announce({ type: 'company_replied', campaignId, companyKeys });
  const person = await describePerson(tx.db, personId);
  await recordEvent(tx, { tenantId: message.tenantId, accountId }, 'lead_replied', {
    campaignId,
    leadId,
    conversationId: message.conversationId,
    lastMessage: previewOf(message),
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
