import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import type { StoredMessage } from './messages.js';

// Triggers on `messages` write these tables. The migration that adds them explains how the batches get their order.

/** The messages that one statement changed. */
export interface Batch {
  id: string;
  commitSeq: number;
}

/** A place in a tenant's feed: within this batch, just after the message with this `seq`. */
export interface FeedPlace {
  batch: Batch;
  messageSeq: number;
}

export interface MessageChange {
  batchId: string;
  messageSeq: number;
  messageId: string;
  accountId: string;
  conversationId: string;
}

export async function findBatch(db: Db, tenantId: string, id: string): Promise<Batch | undefined> {
  const { rows } = await sql<Batch>`
    select id, commit_seq from message_batches where tenant_id = ${tenantId} and id = ${id}`.execute(db);
  return rows[0];
}

export async function findLastBatch(db: Db, tenantId: string): Promise<Batch | undefined> {
  const { rows } = await sql<Batch>`
    select id, commit_seq from message_batches where tenant_id = ${tenantId} order by commit_seq desc limit 1`.execute(
    db,
  );
  return rows[0];
}

export async function listChanges(
  db: Db,
  { tenantId, accountIds }: Reach,
  { after, through, limit }: { after: FeedPlace | undefined; through: Batch; limit: number },
): Promise<MessageChange[]> {
  const from = after?.batch.commitSeq ?? 0;
  const { rows } = await sql<MessageChange>`
    select changes.* from message_batches batches, lateral (
      select batch_id, message_seq, message_id, account_id, conversation_id from message_changes
      where batch_id = batches.id and ${isOfAccounts('accountId', accountIds)}
        and message_seq > case when commit_seq = ${from} then ${after?.messageSeq ?? 0}::bigint else 0 end
      order by message_seq limit ${limit}) changes
    where tenant_id = ${tenantId} and commit_seq between ${from} and ${through.commitSeq}
    order by commit_seq, message_seq limit ${limit}`.execute(db);
  return rows;
}

export function findMessages(db: Db, ids: readonly string[]): Promise<StoredMessage[]> {
  return db.selectFrom('messages').selectAll().where(sql<boolean>`id = any(${ids})`).execute();
}
