import { randomUUID } from 'node:crypto';
import type { Selectable, SelectQueryBuilder, Updateable } from 'kysely';
import { sql } from 'kysely';
import { isLeadFoundBy } from '../../people/store/search-conditions.js';
import { KEEPS_OTHERS_BEHIND } from '../../queue/store/entries.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import type { ActionOptions, ActionStatus, ActionType, Draft } from '../action.js';

export type Action = Selectable<Tables['actions']>;

/** For a query on `actions`: a scheduled message. It implies the condition of an index. */
export const IS_SCHEDULED = sql<boolean>`actions.send_at is not null and actions.ended_at is null and actions.type <> 'withdraw'`;

export type NewAction = Pick<Action, 'id' | 'tenantId' | 'accountId' | 'jobId' | 'type'> &
  Partial<
    Pick<
      Action,
      | 'personId'
      | 'conversationId'
      | 'text'
      | 'stepId'
      | 'variant'
      | 'variantDigest'
      | 'originToken'
      | 'createdBy'
      | 'keyId'
      | 'sendAt'
      | 'unlessReplyAfter'
    >
  > & {
    options?: ActionOptions;
  };

export function createAction(tx: Tx, { options = {}, ...action }: NewAction): Promise<Action> {
  return tx.db
    .insertInto('actions')
    .values({
      ...action,
      options: JSON.stringify(options),
      status: 'queued',
      originToken: action.originToken ?? randomUUID(),
      createdAt: tx.now,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function findAction(
  db: Db,
  by: { id: string; tenantId?: string } | Pick<Action, 'jobId' | 'status'>,
): Promise<Action | undefined> {
  return db
    .selectFrom('actions')
    .selectAll()
    .where((where) => where.and(by))
    .executeTakeFirst();
}

export function findOpenWithdrawal(db: Db, accountId: string, personId: string): Promise<Action | undefined> {
  return db
    .selectFrom('actions')
    .selectAll()
    .where((where) => where.and({ accountId, personId, type: 'withdraw' }))
    .where('status', 'in', ['awaiting_approval', 'queued', 'sending', 'verifying'])
    .executeTakeFirst();
}

export function getAction(db: Db, id: string): Promise<Action> {
  return db.selectFrom('actions').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
}

type ActionFilter = Reach & {
  status?: ActionStatus;
  type?: ActionType;
  campaignId?: string;
  ids?: string[];
  scheduled?: boolean;
  q?: string;
};

function matching(
  db: Db,
  { campaignId, ids, scheduled, q, accountIds, ...by }: ActionFilter,
): SelectQueryBuilder<Tables, 'actions', object> {
  let query = db
    .selectFrom('actions')
    .where((where) => where.and(by))
    .where(isOfAccounts('accountId', accountIds));
  if (ids) query = query.where('id', 'in', ids);
  if (q) query = query.where(isLeadFoundBy(q, 'actions.personId'));
  if (scheduled !== undefined)
    query = query.where(scheduled ? IS_SCHEDULED : sql<boolean>`not (${IS_SCHEDULED})`);
  if (campaignId)
    query = query.where(
      'jobId',
      'in',
      db.selectFrom('jobs').select('id').where('campaignId', '=', campaignId),
    );
  return query;
}

export function listActions(
  db: Db,
  filter: ActionFilter,
  page: PageQuery,
  order: 'asc' | 'desc' = 'desc',
): Promise<Page<Action>> {
  return readPage(matching(db, filter).selectAll(), page, { order });
}

export async function countActions(db: Db, filter: ActionFilter): Promise<number> {
  const { count } = await matching(db, filter)
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .executeTakeFirstOrThrow();
  return count;
}

/** Its job's lock guards the row. Keeps the one in hand current. */
export async function updateAction(
  tx: Tx,
  action: Action,
  change: Updateable<Tables['actions']>,
): Promise<void> {
  Object.assign(
    action,
    await tx.db
      .updateTable('actions')
      .set(change)
      .where('id', '=', action.id)
      .returningAll()
      .executeTakeFirstOrThrow(),
  );
}

/** Whether any of a campaign's actions could leave with no further approval. */
export async function hasApprovedActions(db: Db, campaignId: string): Promise<boolean> {
  const { rows } = await sql`
    select from actions join jobs on jobs.id = job_id
    where campaign_id = ${campaignId} and actions.status in ('queued', 'sending', 'verifying') limit 1`.execute(
    db,
  );
  return rows.length > 0;
}

/** Who asked for and who approved each of these messages, by its id. One that no action sent has neither. */
export async function findAuthors(
  db: Db,
  messageIds: readonly string[],
): Promise<Map<string, Pick<Action, 'createdBy' | 'decidedBy'>>> {
  const { rows } = await sql<Pick<Action, 'id' | 'createdBy' | 'decidedBy'>>`
    select messages.id, created_by, decided_by from messages join actions using (conversation_id)
    where messages.id = any(${messageIds})
      and (actions.origin_token::text = messages.origin_token or actions.result->>'messageId' = messages.id::text)`.execute(
    db,
  );
  return new Map(rows.map((row) => [row.id, row]));
}

/** The sends that may have reached a conversation and are not known to have, oldest first. */
export function findUnsettledMessages(
  db: Db,
  { id, accountId, isGroup }: { id: string; accountId: string; isGroup: boolean },
): Promise<Action[]> {
  return db
    .selectFrom('actions')
    .selectAll()
    .where((where) => where.and({ accountId, type: 'send' }))
    .where(sql<boolean>`ended_at is null and status in ('verifying', 'unconfirmed')`)
    .where(sql<boolean>`(conversation_id = ${id}
      or not ${isGroup} and person_id in (select person_id from participants where conversation_id = ${id}))`)
    .orderBy('seq')
    .execute();
}

export function findUnconfirmedInvitations(
  db: Db,
  accountId: string,
  personIds: readonly string[],
): Promise<Action[]> {
  return db
    .selectFrom('actions')
    .selectAll()
    .where((where) => where.and({ accountId, type: 'connect', status: 'unconfirmed' }))
    .where(sql<boolean>`ended_at is null and person_id = any(${personIds})`)
    .orderBy('seq')
    .execute();
}

/** The queued actions that are no campaign's and have never been tried. Each has a job of its own, with the same id. */
export function findQueuedRequests(db: Db, tenantId: string): Promise<Action[]> {
  return db
    .selectFrom('actions')
    .selectAll()
    .where((where) => where.and({ tenantId, status: 'queued', sends: 0 }))
    .where('endedAt', 'is', null)
    .whereRef('id', '=', 'jobId')
    .orderBy('seq')
    .execute();
}

/** A key's actions of one type that have not ended. A person is the same recipient in any of their conversations. */
export function findOpenRequests(
  db: Db,
  { accountId, keyId, type, personId, conversationId }: Omit<NewAction, 'id' | 'jobId'>,
): Promise<Action[]> {
  const recipient = personId ? { personId } : conversationId ? { conversationId } : {};
  return db
    .selectFrom('actions')
    .selectAll()
    .where((where) => where.and({ accountId, keyId, type, ...recipient }))
    .where('endedAt', 'is', null)
    .orderBy('seq')
    .execute();
}

/** The job of the latest earlier message to the same recipient that has yet to leave. A draft, or one that is paused or scheduled, holds nothing up. */
export async function findEarlierMessageJob(db: Db, action: Action): Promise<string | undefined> {
  const { accountId, personId, conversationId, seq } = action;
  const { rows } = await sql<{ jobId: string }>`
    select job_id from actions join jobs ahead on ahead.id = job_id
    where actions.account_id = ${accountId} and (person_id = ${personId} or conversation_id = ${conversationId})
      and type = 'send' and step_id is null and send_at is null and actions.seq < ${seq}
      and actions.ended_at is null and actions.status = 'queued' and ${KEEPS_OTHERS_BEHIND}
    order by actions.seq desc limit 1`.execute(db);
  return rows[0]?.jobId;
}

/** A rotated key is still the same caller. */
export async function handOverOpenActions(tx: Tx, oldKeyId: string, keyId: string): Promise<void> {
  await tx.db
    .updateTable('actions')
    .set({ keyId })
    .where('keyId', '=', oldKeyId)
    .where('endedAt', 'is', null)
    .execute();
}

/** A campaign's actions that are approved and have never left. */
export function findApprovedActions(db: Db, campaignId: string): Promise<Action[]> {
  return db
    .selectFrom('actions')
    .selectAll()
    .where('jobId', 'in', db.selectFrom('jobs').select('id').where('campaignId', '=', campaignId))
    .where(sql<boolean>`status = 'queued' and sends = 0 and options ? 'settledText'`)
    .execute();
}

/** Changes nothing else of the action, so the lock of its campaign is enough. */
export async function replaceDraft(tx: Tx, id: string, draft: Draft): Promise<void> {
  await sql`update actions set options = options || ${JSON.stringify({ draft })}::jsonb where id = ${id}`.execute(
    tx.db,
  );
}

/** The error codes of an account's latest actions of one type that completed or failed, with null for one that completed. */
export async function findLastOutcomes(
  db: Db,
  { tenantId, accountId, type }: Pick<Action, 'tenantId' | 'accountId' | 'type'>,
  count: number,
): Promise<(string | null)[]> {
  const actions = await db
    .selectFrom('actions')
    .select('error')
    .where((where) => where.and({ tenantId, accountId, type }))
    .where('status', 'in', ['completed', 'failed'])
    .orderBy('seq', 'desc')
    .limit(count)
    .execute();
  return actions.map(({ error }) => error?.code ?? null);
}
