import { randomUUID } from 'node:crypto';
import type { Selectable, Updateable } from 'kysely';
import type { ActionOptions, ActionStatus, ActionType } from '../domain/action.js';
import { hasNotLeft } from '../domain/action.js';
import type { Problem } from '../domain/errors.js';
import type { AboutAction } from '../domain/events.js';
import type { Db } from './database.js';
import { recordEvent } from './events.js';
import { refundSpend } from './ledger.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import { describePerson } from './people.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';

export type Action = Selectable<Tables['actions']>;

export type NewAction = Pick<Action, 'id' | 'tenantId' | 'accountId' | 'jobId' | 'type'> &
  Partial<Pick<Action, 'personId' | 'conversationId' | 'text' | 'stepId' | 'variant'>> & {
    options?: ActionOptions;
  };

export type ActionEnding =
  | { status: 'completed'; result?: Record<string, unknown> }
  | { status: 'failed' | 'skipped'; error: Problem }
  | { status: 'cancelled' };

export function createAction(tx: Tx, { options = {}, ...action }: NewAction): Promise<Action> {
  return tx.db
    .insertInto('actions')
    .values({
      ...action,
      options: JSON.stringify(options),
      status: 'queued',
      originToken: randomUUID(),
      createdAt: tx.now,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function findAction(db: Db, by: { id: string; tenantId?: string }): Promise<Action | undefined> {
  return db
    .selectFrom('actions')
    .selectAll()
    .where((where) => where.and(by))
    .executeTakeFirst();
}

export function getAction(db: Db, id: string): Promise<Action> {
  return db.selectFrom('actions').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
}

export function listActions(
  db: Db,
  {
    campaignId,
    ids,
    ...by
  }: {
    tenantId: string;
    accountId?: string;
    status?: ActionStatus;
    type?: ActionType;
    campaignId?: string;
    ids?: string[];
  },
  page: PageQuery,
): Promise<Page<Action>> {
  let query = db
    .selectFrom('actions')
    .selectAll()
    .where((where) => where.and(by));
  if (ids) query = query.where('id', 'in', ids);
  if (campaignId)
    query = query.where(
      'jobId',
      'in',
      db.selectFrom('jobs').select('id').where('campaignId', '=', campaignId),
    );
  return readPage(query, page, { order: 'desc' });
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

async function about(tx: Tx, { id, type, jobId, personId, conversationId }: Action): Promise<AboutAction> {
  return {
    actionId: id,
    type,
    jobId,
    conversationId,
    person: personId ? await describePerson(tx.db, personId) : null,
  };
}

/** Ends an action and reports it. The first ending stands. One that never left gives its budget back. */
export async function endAction(tx: Tx, action: Action, ending: ActionEnding): Promise<void> {
  if (action.endedAt) return;
  const { status } = ending;
  const [result, error] = [
    ('result' in ending && ending.result) || null,
    'error' in ending ? ending.error : null,
  ];
  await updateAction(tx, action, {
    status,
    endedAt: tx.now,
    result: result && JSON.stringify(result),
    error: error && JSON.stringify(error),
  });
  if (status !== 'completed' && action.sends === 0 && action.type !== 'visit')
    await refundSpend(tx, action.accountId, action.id);
  if (status === 'completed')
    await recordEvent(tx, action, `action_${action.type}_completed`, {
      ...(await about(tx, action)),
      result,
    });
  if (error)
    await recordEvent(tx, action, `action_${action.type}_failed`, { ...(await about(tx, action)), error });
}

export async function requestApproval(tx: Tx, action: Action, campaignId: string | null): Promise<void> {
  await updateAction(tx, action, { status: 'awaiting_approval' });
  await recordEvent(tx, action, 'approval_requested', {
    ...(await about(tx, action)),
    campaignId,
    text: action.text,
  });
}

export async function leaveToOwner(tx: Tx, action: Action): Promise<void> {
  if (action.status === 'unconfirmed') return;
  await updateAction(tx, action, { status: 'unconfirmed' });
  await recordEvent(tx, action, 'action_unconfirmed', await about(tx, action));
}

/** When a job ends early, what had not left never will, and what may have left is not dropped in silence. */
export async function abandonActionsOf(tx: Tx, jobId: string, error: Problem | null): Promise<void> {
  const open = await tx.db
    .selectFrom('actions')
    .selectAll()
    .where('jobId', '=', jobId)
    .where('endedAt', 'is', null)
    .execute();
  for (const action of open) {
    if (!hasNotLeft(action)) await leaveToOwner(tx, action);
    else await endAction(tx, action, error ? { status: 'failed', error } : { status: 'cancelled' });
  }
}
