import { z } from 'zod';
import { ACTION_TYPES } from '../../core/actions/action.js';
import { type Action, countActions, findAction, listActions } from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import { type Decision, decide } from '../../core/outreach/decide.js';
import { personSearchSchema } from '../../core/people/search/person-search.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { type Call, route } from '../http/route.js';
import { accountFilter, found, idParams } from '../http/schemas.js';
import { actionSchema, asTypedSchema, presentAction, subjectSchema } from './action-call.js';
import { approvalSchema, presentApprovals } from './approval.js';

const MOST_AT_ONCE = 1000;
const decisionSchema = z.enum(['approve', 'reject']);
const id = idParams.shape.id;

/** Gives the reason if the action was left as it is. */
async function refusalOf(
  { store, tenant }: Call,
  action: Action,
  decision: Omit<Decision, 'decidedBy'>,
): Promise<AndanteError | undefined> {
  try {
    return await store.transact((tx) => decide(tx, action, { ...decision, decidedBy: tenant.keyName }));
  } catch (error) {
    if (error instanceof AndanteError && !error.toProblem().retryable) return error;
    throw error;
  }
}

export const approvalRoutes = [
  route({
    method: 'GET',
    path: '/approvals',
    name: 'listApprovals',
    summary: 'List the actions that wait for approval, each with its sender, campaign and conversation',
    query: pageQuery.extend({
      campaignId: id.optional(),
      userId: accountFilter.userId.describe('Only this sender.'),
      type: z.enum(ACTION_TYPES).optional(),
      q: personSearchSchema,
      order: z.enum(['asc', 'desc']).default('desc').describe('With `asc`, the oldest comes first.'),
    }),
    data: z.object({
      approvals: z.array(approvalSchema),
      total: z.number().describe('The number of waiting actions that match the filters.'),
      nextCursor,
    }),
    async handle(call) {
      const { campaignId, userId, type, q, order } = call.query;
      const reach = userId ? await call.scope(userId) : call.reach;
      const filter = { ...reach, status: 'awaiting_approval', campaignId, type, q } as const;
      const page = await listActions(call.store.db, filter, call.query, order);
      return {
        approvals: await presentApprovals(call, page.rows),
        total: await countActions(call.store.db, filter),
        nextCursor: page.nextCursor,
      };
    },
  }),
  route({
    method: 'POST',
    path: '/approvals/:id',
    name: 'decideApproval',
    summary: 'Approve an action, with its text as it is or edited, or reject it',
    description: "Rejecting a campaign's text ends its lead.",
    params: idParams,
    body: z.strictObject({
      decision: decisionSchema,
      text: z
        .string()
        .nullable()
        .optional()
        .describe('The edited text. An empty text or null sends an invitation without its note.'),
      subject: subjectSchema.nullable().optional().describe("An InMail's subject. Null removes it."),
      asTyped: asTypedSchema,
    }),
    data: z.object({ action: actionSchema }),
    async handle(call) {
      const action = await found(
        findAction(call.store.db, { tenantId: call.tenant.id, id: call.params.id }),
        'approval',
        '/api/approvals',
      );
      const refusal = await refusalOf(call, action, call.body);
      if (refusal) throw refusal;
      return presentAction(call, action.id);
    },
  }),
  route({
    method: 'POST',
    path: '/approvals',
    name: 'decideApprovals',
    summary: 'Approve or reject many actions, by their ids or by their campaign',
    body: z
      .strictObject({
        decision: decisionSchema,
        ids: z.array(id).min(1).max(MOST_AT_ONCE).optional(),
        campaignId: id.optional(),
      })
      .refine(({ ids, campaignId }) => ids ?? campaignId, 'Expected `ids` or `campaignId`'),
    data: z.object({
      decided: z.number(),
      decidedIds: z.array(z.string()),
      skipped: z
        .array(z.object({ id: z.string(), reason: z.string() }))
        .describe('The actions that were not changed, such as one whose text has been edited since.'),
    }),
    async handle(call) {
      const { decision, ids, campaignId } = call.body;
      const { rows } = await listActions(
        call.store.db,
        { ...call.reach, ids, campaignId, status: ids ? undefined : 'awaiting_approval' },
        { limit: MOST_AT_ONCE },
      );
      const decidedIds: string[] = [];
      const skipped: { id: string; reason: string }[] = [];
      // The oldest goes first, so that messages to one person keep their order.
      for (const action of rows.reverse()) {
        const refusal = await refusalOf(call, action, { decision });
        if (refusal) skipped.push({ id: action.id, reason: refusal.message });
        else decidedIds.push(action.id);
      }
      return { decided: decidedIds.length, decidedIds, skipped };
    },
  }),
];
