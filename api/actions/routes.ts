import { z } from 'zod';
import { getAccount, lockAccount } from '../../core/accounts/store/accounts.js';
import { ACTION_STATUSES, ACTION_TYPES, hasNotLeft, SETTLEMENTS } from '../../core/actions/action.js';
import { lockLatestOf } from '../../core/actions/ask-again.js';
import { endAction } from '../../core/actions/outcomes.js';
import { settleByOwner } from '../../core/actions/settle.js';
import {
  type Action,
  findAction,
  getAction,
  listActions,
  updateAction,
} from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import { isFailedReply } from '../../core/inbox/store/pending-replies.js';
import { lockJob } from '../../core/jobs/store/jobs.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { assertNoErasedMark } from '../../core/wording/placeholders.js';
import { type Call, route } from '../http/route.js';
import { accountFilter, flag, found, idParams } from '../http/schemas.js';
import { act, acting, actionSchema, presentAction, presentActions } from './action-call.js';

const oneAction = { params: idParams, data: z.object({ action: actionSchema }) };
const MOST_AT_ONCE = 1000;
const outcomeSchema = z
  .enum(SETTLEMENTS)
  .describe('`retry` sends it again, so they get it twice if it did arrive. `not_sent` ends it as failed.');

function ownAction({ store, tenant, params }: Call<{ id: string }>): Promise<Action> {
  return found(findAction(store.db, { tenantId: tenant.id, id: params.id }), 'action', '/api/actions');
}

export const actionRoutes = [
  route({
    method: 'GET',
    path: '/actions',
    name: 'listActions',
    summary: 'List actions, newest first',
    headers: ['X-User-Id'],
    query: pageQuery.extend({
      ...accountFilter,
      status: z.enum(ACTION_STATUSES).optional(),
      type: z.enum(ACTION_TYPES).optional(),
      scheduled: flag.optional().describe('Only scheduled messages that have not been sent yet.'),
      ids: z
        .string()
        .transform((ids) => ids.split(','))
        .pipe(z.array(idParams.shape.id).max(100))
        .optional()
        .describe('Only these actions. Give up to 100 ids, separated by commas.'),
    }),
    data: z.object({ actions: z.array(actionSchema), nextCursor }),
    async handle(call) {
      const { status, type, userId, ids, scheduled } = call.query;
      const page = await listActions(
        call.store.db,
        { ...(await call.scope(userId)), status, type, ids, scheduled },
        call.query,
      );
      return { actions: await presentActions(call, page.rows), nextCursor: page.nextCursor };
    },
  }),
  route({
    ...oneAction,
    method: 'GET',
    path: '/actions/:id',
    name: 'getAction',
    summary: 'Show an action, and why it waits',
    handle: async (call) => presentAction(call, (await ownAction(call)).id),
  }),
  route({
    ...oneAction,
    method: 'POST',
    path: '/actions/:id/cancel',
    name: 'cancelAction',
    needs: 'write_with_approval',
    summary: 'Cancel an action that has not been sent',
    description:
      "A failed message keeps its status, and is removed from its conversation's `pending` replies.",
    async handle(call) {
      const seen = await ownAction(call);
      await call.store.transact(async (tx) => {
        const [job, action] = await lockLatestOf(tx, seen);
        if (action.dismissedAt) return;
        if (await isFailedReply(tx.db, action.id)) return updateAction(tx, action, { dismissedAt: tx.now });
        if (!hasNotLeft(action) && action.status !== 'cancelled') {
          throw new AndanteError(
            'conflict',
            `It is too late: the action is ${action.status}.`,
            'Only a queued action can be cancelled. Settle an unconfirmed one.',
          );
        }
        await endAction(tx, action, { status: 'cancelled' });
        tx.announce({ type: 'action', jobId: job.id });
      });
      return presentAction(call, seen.id);
    },
  }),
  route({
    ...acting,
    path: '/actions/:id/retry',
    name: 'retryAction',
    needs: 'write',
    summary: 'Retry a failed message as a new action',
    description:
      'Returns 409 if the message was cancelled or retried, or if the same text has been sent since.',
    headers: ['Idempotency-Key'],
    params: idParams,
    async handle(call) {
      const { id, accountId, jobId } = await ownAction(call);
      return act(call, await getAccount(call.store.db, accountId), async (tx) => {
        // Of two retries at once, the second waits here and then finds the first. So does one that races a cancel.
        await lockAccount(tx, accountId);
        await lockJob(tx, jobId);
        if (!(await isFailedReply(tx.db, id)))
          throw new AndanteError(
            'conflict',
            'Only a message that has failed can be retried, and only if it has not been cancelled or sent again since.',
            'Look at its conversation. Settle an unconfirmed message, and retry a campaign message through its lead.',
          );
        const { type, text, personId, conversationId, options } = await getAction(tx.db, id);
        const { memberId, inmail, attachmentIds } = options;
        assertNoErasedMark(text, 'text');
        assertNoErasedMark(inmail?.subject, 'subject');
        return { type, text, personId, conversationId, options: { memberId, inmail, attachmentIds } };
      });
    },
  }),
  route({
    ...oneAction,
    method: 'POST',
    path: '/actions/:id/settle',
    name: 'settleAction',
    summary: 'Settle an unconfirmed action after you have checked on LinkedIn',
    body: z.strictObject({ outcome: outcomeSchema }),
    async handle(call) {
      const action = await ownAction(call);
      const refusal = await call.store.transact((tx) => settleByOwner(tx, action, call.body.outcome));
      if (refusal) throw refusal;
      return presentAction(call, action.id);
    },
  }),
  route({
    method: 'POST',
    path: '/actions/settle',
    name: 'settleActions',
    summary: 'Settle many unconfirmed actions in the same way',
    body: z.strictObject({
      outcome: outcomeSchema,
      ids: z.array(idParams.shape.id).min(1).max(MOST_AT_ONCE),
    }),
    data: z.object({
      settled: z.number(),
      skipped: z
        .array(z.object({ id: z.string(), reason: z.string() }))
        .describe('The actions that were not changed, such as one that a sync has already settled.'),
    }),
    async handle({ store, reach, body: { outcome, ids } }) {
      const { rows } = await listActions(store.db, { ...reach, ids }, { limit: MOST_AT_ONCE });
      const skipped = ids
        .filter((id) => !rows.some((action) => action.id === id.toLowerCase()))
        .map((id) => ({ id, reason: 'There is no such action.' }));
      let settled = 0;
      // The oldest goes first, so that messages to one person keep their order.
      for (const action of rows.reverse()) {
        const refusal = await store.transact((tx) => settleByOwner(tx, action, outcome));
        if (refusal) skipped.push({ id: action.id, reason: `${refusal.message} ${refusal.action}` });
        else settled++;
      }
      return { settled, skipped };
    },
  }),
];
