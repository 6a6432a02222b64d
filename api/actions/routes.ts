import { z } from 'zod';
import { ACTION_STATUSES, ACTION_TYPES, hasNotLeft } from '../../core/actions/action.js';
import { endAction } from '../../core/actions/outcomes.js';
import {
  type Action,
  findAction,
  getAction,
  listActions,
  updateAction,
} from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import { hasEnded } from '../../core/jobs/job.js';
import { type Job, lockJob } from '../../core/jobs/store/jobs.js';
import { wakeJob } from '../../core/jobs/wake.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import type { Tx } from '../../core/store/store.js';
import { type Call, route } from '../http/route.js';
import { accountFilter, found, idParams } from '../http/schemas.js';
import { actionSchema, presentAction, presentActions } from './action-call.js';

const oneAction = { params: idParams, data: z.object({ action: actionSchema }) };
const NOT_SENT = new AndanteError(
  'cancelled',
  'Its owner found that it was not sent.',
  'Send it again if you still want to.',
);

function ownAction({ store, tenant, params }: Call<{ id: string }>): Promise<Action> {
  return found(findAction(store.db, { tenantId: tenant.id, id: params.id }), 'action', '/api/actions');
}

async function change(
  call: Call<{ id: string }>,
  work: (tx: Tx, action: Action, job: Job) => Promise<void>,
): ReturnType<typeof presentAction> {
  const { id, jobId } = await ownAction(call);
  await call.store.transact(async (tx) => {
    const job = await lockJob(tx, jobId);
    await work(tx, await getAction(tx.db, id), job);
    wakeJob(tx, job);
  });
  return presentAction(call, id);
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
    }),
    data: z.object({ actions: z.array(actionSchema), nextCursor }),
    async handle(call) {
      const { status, type, userId } = call.query;
      const page = await listActions(
        call.store.db,
        { ...(await call.scope(userId)), status, type },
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
    summary: 'Cancel an action that has not left',
    handle: (call) =>
      change(call, async (tx, action) => {
        if (!hasNotLeft(action) && action.status !== 'cancelled') {
          throw new AndanteError(
            'conflict',
            `It is too late: the action is ${action.status}.`,
            'Only a queued action can be cancelled. Settle an unconfirmed one.',
          );
        }
        await endAction(tx, action, { status: 'cancelled' });
      }),
  }),
  route({
    ...oneAction,
    method: 'POST',
    path: '/actions/:id/settle',
    name: 'settleAction',
    summary: 'Decide an unconfirmed action, after looking on LinkedIn',
    body: z.strictObject({
      outcome: z
        .enum(['sent', 'not_sent', 'retry'])
        .describe('`retry` sends it again; `not_sent` ends it as failed.'),
    }),
    handle: (call) =>
      change(call, async (tx, action, job) => {
        const { outcome } = call.body;
        if (action.status !== 'unconfirmed')
          throw new AndanteError(
            'conflict',
            `The action is ${action.status}, not unconfirmed.`,
            'There is nothing to settle.',
          );
        if (outcome === 'sent')
          return endAction(tx, action, { status: 'completed', result: { settledByOwner: true } });
        if (outcome === 'not_sent')
          return endAction(tx, action, { status: 'failed', error: NOT_SENT.toProblem() });
        if (hasEnded(job))
          throw new AndanteError(
            'conflict',
            "The action's job has ended.",
            'Settle it as not_sent, and send it anew.',
          );
        await updateAction(tx, action, { status: 'queued' });
      }),
  }),
];
