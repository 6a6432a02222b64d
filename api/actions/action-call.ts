import { z } from 'zod';
import { type Account, lockAccount } from '../../core/accounts/store/accounts.js';
import { ACTION_STATUSES, ACTION_TYPES, LONGEST_TEXT } from '../../core/actions/action.js';
import { erasureWaitOf } from '../../core/actions/erased-text.js';
import { SENT_AS } from '../../core/actions/inmail.js';
import { requestApproval } from '../../core/actions/outcomes.js';
import { findRepeatedAction } from '../../core/actions/repeats.js';
import { assertCanSchedule, holdUntilDue } from '../../core/actions/scheduled.js';
import { type Action, createAction, getAction, type NewAction } from '../../core/actions/store/actions.js';
import { assertCanAttach } from '../../core/attachments/attach.js';
import { findAttachments } from '../../core/attachments/store/attachments.js';
import { notFound } from '../../core/errors.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { progressSchema } from '../../core/jobs/progress-schema.js';
import { createJob } from '../../core/jobs/start.js';
import { progressOf } from '../../core/jobs/status.js';
import { findJobs, lockJob } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import { aboutPersonSchema } from '../../core/people/person.js';
import { aboutPerson, findPeopleOf } from '../../core/people/store/people.js';
import { withPresentWaits } from '../../core/queue/waits.js';
import { timestamp } from '../../core/schemas.js';
import type { Tx } from '../../core/store/store.js';
import { storedAttachmentSchema } from '../attachments/routes.js';
import { Accepted, type Call, Refused } from '../http/route.js';
import { problemSchema } from '../http/schemas.js';
import { assertSignedIn, watchWhileItMayEnd } from '../jobs/direct-call.js';

export const asTypedSchema = z
  .boolean()
  .optional()
  .describe('Sends the text even if it seems to contain a placeholder.');

export function textOf(longest: number): z.ZodString {
  return z
    .string()
    .max(longest, `LinkedIn allows at most ${longest} characters`)
    .regex(/\S/, 'Expected some text');
}

export const subjectSchema = textOf(LONGEST_TEXT.subject).regex(/^[^\r\n]*$/, 'Expected one line');

export const actionSchema = z.object({
  id: z.string(),
  type: z.enum(ACTION_TYPES),
  status: z.enum(ACTION_STATUSES),
  accountId: z.string(),
  jobId: z.string(),
  workflowId: z.string(),
  campaignId: z.string().nullable(),
  stepId: z.string().nullable(),
  variant: z.string().nullable(),
  person: aboutPersonSchema.nullable(),
  conversationId: z.string().nullable(),
  text: z.string().nullable(),
  inmail: z
    .object({
      subject: z.string().nullable(),
      maxCredits: z.number().describe('The most credits that the call, or the whole campaign, may spend.'),
      sentAs: z.enum(SENT_AS).nullable().describe('How it was sent. Null until then.'),
    })
    .meta({ title: 'InMail' })
    .nullable(),
  attachments: z
    .array(storedAttachmentSchema)
    .describe('The attached files, except any that have been deleted.'),
  sendAt: timestamp.nullable().describe('The earliest time at which a scheduled message is sent.'),
  evenIfTheyWrite: z.boolean().nullable().describe('Null unless it is scheduled.'),
  waiting: progressSchema.shape.waiting,
  result: z.unknown(),
  error: problemSchema.nullable(),
  createdBy: z
    .string()
    .nullable()
    .describe("The name of the API key that requested it. Null for a campaign's action."),
  decidedBy: z.string().nullable().describe('The name of the API key that approved or rejected it.'),
  decision: z
    .enum(['approve', 'reject'])
    .nullable()
    .describe(
      'What that key decided. An approved action can still be cancelled, such as by an edit or a reply.',
    ),
  createdAt: timestamp,
  sentAt: timestamp
    .nullable()
    .describe(
      'When it reached LinkedIn, even if Andante confirmed that later. Null unless it arrived or may have.',
    ),
  endedAt: timestamp.nullable().describe('When its status became final.'),
});
type Presented = z.infer<typeof actionSchema>;

export async function presentActions({ store }: Call, actions: readonly Action[]): Promise<Presented[]> {
  const jobIds = actions.map(({ jobId }) => jobId);
  const jobs = await withPresentWaits(store, await findJobs(store.db, jobIds));
  const people = await findPeopleOf(store.db, 'actions', actions);
  const files = await findAttachments(
    store.db,
    actions[0]?.tenantId ?? '',
    actions.flatMap(({ options }) => options.attachmentIds ?? []),
  );
  const campaignIds = jobs.flatMap(({ campaignId }) => campaignId ?? []);
  const campaigns = actions.some(({ options }) => options.inmail)
    ? await findJobs(store.db, campaignIds)
    : [];
  return actions.flatMap((action) => {
    const [job, person] = [jobs.find(({ id }) => id === action.jobId), people.get(action.id)];
    // It has been deleted since it was read.
    if (!job) return [];
    const waiting = action.endedAt ? null : (erasureWaitOf(action) ?? progressOf(job).waiting);
    const { inmail, attachmentIds = [] } = action.options;
    const campaign = campaigns.find(({ id }) => id === job.campaignId);
    const settings = campaign && inputOf(campaign, 'outreach');
    return actionSchema.parse({
      ...action,
      inmail: inmail
        ? { maxCredits: settings?.maxInMailCredits ?? 0, ...inmail, sentAs: action.sentAs }
        : null,
      attachments: attachmentIds.flatMap((id) => files.find((file) => file.id === id) ?? []),
      workflowId: job.workflowId,
      campaignId: job.campaignId,
      waiting,
      sentAt: action.performedAt,
      evenIfTheyWrite: action.sendAt && !action.unlessReplyAfter,
      decision: action.options.settledText ? 'approve' : action.decidedBy ? 'reject' : null,
      person: person ? aboutPerson(person) : null,
    });
  });
}

export async function presentAction(call: Call, id: string): Promise<{ action: Presented }> {
  const [action] = await presentActions(call, [await getAction(call.store.db, id)]);
  if (!action) throw notFound('action', '/api/actions');
  return { action };
}

/** What the routes that start an action share. */
export const acting = {
  method: 'POST',
  headers: ['X-User-Id', 'Idempotency-Key'],
  data: z.object({ action: actionSchema }),
  mayDefer: true,
  needs: 'write_with_approval',
} as const;

export type ActionRequest = Omit<NewAction, 'id' | 'tenantId' | 'accountId' | 'jobId'>;

/**
 * Starts an action as a workflow of its own, and responds with how it stands when it ends or must wait. A repeat of a request that
 * still waits gets that action, unless an idempotency key says that it is a new one and `unlessPending` is not set.
 */
export async function act(
  call: Call,
  account: Account,
  describe: (tx: Tx) => Promise<ActionRequest> | ActionRequest,
  { unlessPending = false, isScheduled = false } = {},
): Promise<{ action: Presented } | Accepted> {
  const owned = { tenantId: account.tenantId, accountId: account.id };
  const { keyId, keyName: createdBy } = call.tenant;
  async function create(tx: Tx, id: string): Promise<void> {
    assertSignedIn(account);
    if (isScheduled) await lockAccount(tx, account.id);
    const request = await describe(tx);
    await assertCanAttach(tx.db, [account], request.options?.attachmentIds);
    if (request.sendAt) await assertCanSchedule(tx, account.id, request.sendAt);
    await createJob(tx, {
      ...owned,
      id,
      kind: 'action',
      input: {},
      emitsEndEvent: false,
      summary: `One action: ${request.type}`,
    });
    const action = await createAction(tx, { ...owned, ...request, id, jobId: id, createdBy, keyId });
    if (call.keyScope !== 'write') await requestApproval(tx, action, null);
    // The response to a scheduled message does not wait for its workflow, and must already say what it waits for.
    const untilDue = holdUntilDue(action, tx.now);
    if (untilDue)
      await storeWait(
        tx,
        await lockJob(tx, id),
        action.status === 'queued' ? untilDue : { reason: 'approval', until: null },
      );
  }
  async function findRepeated(tx: Tx): Promise<string | undefined> {
    // Of two requests that arrive at once, the second waits here and then finds the first.
    await lockAccount(tx, account.id);
    return findRepeatedAction(
      tx.db,
      { ...owned, ...(await describe(tx)), keyId },
      { ofAnyKey: unlessPending },
    );
  }
  const { id } = await call.once(
    create,
    unlessPending || call.idempotencyKey === undefined ? findRepeated : undefined,
  );
  if (!isScheduled) await watchWhileItMayEnd(call.store, id);
  const data = await presentAction(call, id);
  if (data.action.error) throw new Refused(data.action.error, data);
  return data.action.endedAt ? data : new Accepted(id, data);
}
