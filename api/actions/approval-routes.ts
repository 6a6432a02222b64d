import { z } from 'zod';
import { getAccount } from '../../core/accounts/store/accounts.js';
import { longestText } from '../../core/actions/action.js';
import { mentionsErased } from '../../core/actions/erased-text.js';
import { endAction } from '../../core/actions/outcomes.js';
import {
  type Action,
  findAction,
  getAction,
  listActions,
  updateAction,
} from '../../core/actions/store/actions.js';
import { draftOf } from '../../core/actions/words.js';
import { AndanteError } from '../../core/errors.js';
import { lockJob } from '../../core/jobs/store/jobs.js';
import { wakeJob } from '../../core/jobs/wake.js';
import { isOutdated } from '../../core/outreach/approvals.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { assertNoErasedMark, assertNoPlaceholder } from '../../core/wording/placeholders.js';
import { type Call, route } from '../http/route.js';
import { found, idParams } from '../http/schemas.js';
import { actionSchema, asTypedSchema, presentAction, presentActions, subjectSchema } from './action-call.js';

const MOST_AT_ONCE = 1000;
const decisionSchema = z.enum(['approve', 'reject']);
const id = idParams.shape.id;

/** False if it no longer waits for a decision: the person may have replied, or the text may have been corrected. */
function decide(
  { store, tenant }: Call,
  seen: Action,
  decision: z.infer<typeof decisionSchema>,
  { text = seen.text, subject }: { text?: string | null; subject?: string | null } = {},
): Promise<boolean> {
  return store.transact(async (tx) => {
    const job = await lockJob(tx, seen.jobId);
    const action = await getAction(tx.db, seen.id);
    if (action.status !== 'awaiting_approval') return false;
    wakeJob(tx, job);
    if (await isOutdated(tx, job, action)) return false;
    await updateAction(tx, action, { decidedBy: tenant.keyName });
    const inmail = action.options.inmail && {
      ...action.options.inmail,
      ...(subject !== undefined && { subject }),
    };
    if (decision === 'reject') await endAction(tx, action, { status: 'cancelled' });
    else
      await updateAction(tx, action, {
        status: 'queued',
        text,
        options: JSON.stringify({ ...action.options, inmail, settledText: true, draft: draftOf(action) }),
      });
    return true;
  });
}

export const approvalRoutes = [
  route({
    method: 'GET',
    path: '/approvals',
    name: 'listApprovals',
    summary: 'List the actions that wait for approval',
    query: pageQuery.extend({ campaignId: id.optional() }),
    data: z.object({ approvals: z.array(actionSchema), nextCursor }),
    async handle(call) {
      const page = await listActions(
        call.store.db,
        { ...call.reach, status: 'awaiting_approval', campaignId: call.query.campaignId },
        call.query,
      );
      return { approvals: await presentActions(call, page.rows), nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'POST',
    path: '/approvals/:id',
    name: 'decideApproval',
    summary: 'Approve an action, with its text as it is or edited, or reject it',
    description: "Rejecting a campaign's text stops its lead.",
    params: idParams,
    body: z.strictObject({
      decision: decisionSchema,
      text: z.string().regex(/\S/, 'Expected some text').optional(),
      subject: subjectSchema.nullable().optional().describe("An InMail's. Null takes it away."),
      asTyped: asTypedSchema,
    }),
    data: z.object({ action: actionSchema }),
    async handle(call) {
      const {
        store,
        tenant,
        body: { decision, text, subject, asTyped },
      } = call;
      const action = await found(
        findAction(store.db, { tenantId: tenant.id, id: call.params.id }),
        'approval',
        '/api/approvals',
      );
      if (decision === 'approve') {
        assertNoErasedMark(text ?? action.text, 'text');
        assertNoErasedMark(subject === undefined ? action.options.inmail?.subject : subject, 'subject');
      }
      if (decision === 'approve' && text !== action.text) assertNoPlaceholder(text, asTyped);
      if (subject && !action.options.inmail)
        throw new AndanteError('invalid_request', 'Only an InMail has a subject.', 'Leave `subject` out.');
      if (decision === 'approve' && subject !== action.options.inmail?.subject)
        assertNoPlaceholder(subject, asTyped, 'subject');
      const longest = longestText(action, await getAccount(store.db, action.accountId));
      if (text && text.length > longest)
        throw new AndanteError(
          'invalid_request',
          `The text has ${text.length} characters, and this action takes ${longest}.`,
          'Shorten it.',
        );
      if (await decide(call, action, decision, { text, subject })) return presentAction(call, action.id);
      throw new AndanteError(
        'conflict',
        'The action no longer waits for approval, or its text has been changed since.',
        `GET /api/actions/${action.id} shows what became of it. GET /api/approvals lists a changed text under a new id.`,
      );
    },
  }),
  route({
    method: 'POST',
    path: '/approvals',
    name: 'decideApprovals',
    summary: "Approve or reject many actions: those named, or all of a campaign's that wait now",
    body: z
      .strictObject({
        decision: decisionSchema,
        ids: z.array(id).min(1).max(MOST_AT_ONCE).optional(),
        campaignId: id.optional(),
      })
      .refine(({ ids, campaignId }) => ids ?? campaignId, 'Expected `ids` or `campaignId`'),
    data: z.object({ decided: z.number() }),
    async handle(call) {
      const { decision, ...by } = call.body;
      const { rows } = await listActions(
        call.store.db,
        { ...by, ...call.reach, status: 'awaiting_approval' },
        { limit: MOST_AT_ONCE },
      );
      let decided = 0;
      const decidable = rows.filter((action) => decision === 'reject' || !mentionsErased(action));
      for (const action of decidable.reverse()) decided += Number(await decide(call, action, decision));
      return { decided };
    },
  }),
];
