import { type SqlBool, sql } from 'kysely';
import { REMARK_COLUMNS, type Remarks } from '../../people/remarks.js';
import { PERSON_COLUMNS, type PersonSummary } from '../../people/store/people.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export function findParticipants(
  db: Db,
  conversationIds: readonly string[],
): Promise<(PersonSummary & Remarks & { conversationId: string; personId: string })[]> {
  return db
    .selectFrom('participants')
    .innerJoin('people', 'people.id', 'participants.personId')
    .select(['conversationId', 'personId', ...PERSON_COLUMNS, ...REMARK_COLUMNS])
    .where(sql<SqlBool>`conversation_id = any(${conversationIds})`)
    .orderBy('people.seq')
    .execute();
}

/** Participants known only from the archive. */
export function findUnidentified(
  db: Db,
  accountId: string,
  threadIds: readonly string[],
): Promise<(PersonSummary & { personId: string; threadId: string; conversationId: string })[]> {
  return db
    .selectFrom('conversations')
    .innerJoin('participants', 'participants.conversationId', 'conversations.id')
    .innerJoin('people', 'people.id', 'participants.personId')
    .select(['threadId', 'conversationId', 'personId', ...PERSON_COLUMNS])
    .where('accountId', '=', accountId)
    .where(sql<SqlBool>`thread_id = any(${threadIds})`)
    .where('memberId', 'is', null)
    .execute();
}

export async function removeParticipant(
  tx: Tx,
  { conversationId, personId }: Tables['participants'],
): Promise<void> {
  await tx.db
    .deleteFrom('participants')
    .where((where) => where.and({ conversationId, personId }))
    .execute();
}
