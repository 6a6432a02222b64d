import { type SqlBool, sql } from 'kysely';
import type { RemarksQuery } from '../../people/remarks.js';
import { withRemarks } from '../../people/store/remarks.js';
import { isPersonFoundBy } from '../../people/store/search-conditions.js';
import type { Db } from '../../store/database.js';
import { type Page, readPageByTime, type TimePageQuery } from '../../store/paging.js';
import { hasAllWords } from '../../store/word-search.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import { type Conversation, type Conversations, withPerson } from './conversations.js';
import { pendingRepliesOf } from './pending-replies.js';

/** Conversations that a list is limited to, or leaves out. */
export interface IdSet {
  ids: readonly string[];
  isIn: boolean;
}

export interface ConversationFilter extends Reach, RemarksQuery {
  personId?: string;
  campaignId?: string;
  unread?: boolean;
  unsent?: boolean;
  snoozed?: boolean;
  now: Date;
  sets?: IdSet[];
  sponsored?: boolean;
  q?: string;
}

export async function listConversations(
  db: Db,
  {
    accountIds,
    personId,
    campaignId,
    unread,
    unsent,
    snoozed,
    now,
    sets = [],
    q,
    tag,
    outcome,
    ...by
  }: ConversationFilter,
  page: TimePageQuery,
): Promise<Page<Conversation>> {
  let query: Conversations = db
    .selectFrom('conversations')
    .selectAll()
    .where((where) => where.and(by))
    .where(isOfAccounts('accountId', accountIds));
  if (personId) query = withPerson(query, personId);
  if (unread !== undefined) query = query.where('unreadCount', unread ? '>' : '=', 0);
  if (snoozed !== undefined)
    query = query.where(sql<SqlBool>`coalesce(snoozed_until > ${now}, false) = ${snoozed}`);
  for (const { ids, isIn } of sets)
    query = query.where(isIn ? sql<SqlBool>`id = any(${ids})` : sql<SqlBool>`id <> all(${ids})`);
  if (unsent !== undefined)
    query = query.where(
      sql<SqlBool>`(id in (select shown_in from ${pendingRepliesOf({ tenantId: by.tenantId, accountIds })})) = ${unsent}`,
    );
  if (campaignId)
    query = query.where(sql<SqlBool>`not is_group and (id, account_id) in (
      select conversation_id, account_id from participants join campaign_leads using (person_id) where campaign_id = ${campaignId})`);
  const remarked = await withRemarks(db, by.tenantId, { tag, outcome });
  if (remarked)
    query = query.where(sql<SqlBool>`not is_group and id in (
      select conversation_id from participants join people on people.id = person_id where tenant_id = ${by.tenantId} and ${remarked})`);
  if (q) {
    query = query.where(sql<SqlBool>`id in (
      select conversation_id from messages where tenant_id = ${by.tenantId} and ${hasAllWords('searchText', q)}
      union select conversation_id from participants join people on people.id = person_id
        where tenant_id = ${by.tenantId} and ${isPersonFoundBy(q)})`);
  }
  return readPageByTime(query, page, 'lastActivityAt', 'desc');
}
