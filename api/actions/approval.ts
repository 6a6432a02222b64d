import { z } from 'zod';
import { type Account, getAccount } from '../../core/accounts/store/accounts.js';
import { longestText } from '../../core/actions/action.js';
import type { Action } from '../../core/actions/store/actions.js';
import { isRewritten } from '../../core/actions/words.js';
import { attachmentNames, MESSAGE_FORMS } from '../../core/inbox/messaging.js';
import { findMessagesBefore } from '../../core/inbox/store/context.js';
import { findParticipants } from '../../core/inbox/store/participants.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { findJobs, type Job } from '../../core/jobs/store/jobs.js';
import { placesOf } from '../../core/outreach/sequence.js';
import { timestamp } from '../../core/schemas.js';
import { areWritesHeld } from '../../core/tenants/store/tenants.js';
import { fullName } from '../../core/wording/full-name.js';
import type { Call } from '../http/route.js';
import { actionSchema, presentActions } from './action-call.js';

const MESSAGES_SHOWN = 6;
const HOLDUPS = ['signed_out', 'account_paused', 'campaign_paused', 'lead_paused', 'writes_held'] as const;

export const approvalSchema = actionSchema.extend({
  sender: z.object({ userId: z.string(), name: z.string() }).meta({ title: 'ApprovalSender' }),
  campaign: z.object({ id: z.string(), name: z.string() }).meta({ title: 'ApprovalCampaign' }).nullable(),
  stepPosition: z
    .string()
    .nullable()
    .describe('The position of its step in the sequence, such as `2` or `2.true.1`.'),
  groupMembers: z.array(z.string()).describe('The names of the recipients of a group message.'),
  postUrl: z.string().nullable().describe('The post that it likes or comments on.'),
  longestText: z.number().describe('How many characters its text may have.'),
  isRewritten: z.boolean().describe('Whether it has a text that an approver wrote earlier.'),
  hasNewMessages: z
    .boolean()
    .describe('Whether it needs approval again because its conversation has new messages.'),
  holdups: z.array(z.enum(HOLDUPS)).describe('What would delay it even if you approved it now.'),
  seriesId: z.string().describe('The same for an approval and for those that replace it.'),
  conversation: z
    .object({
      id: z.string(),
      hasEarlier: z.boolean(),
      messages: z
        .array(
          z
            .object({
              id: z.string(),
              direction: z.enum(['in', 'out']),
              senderName: z.string().nullable().describe('Only in a group.'),
              text: z.string(),
              form: z.enum(MESSAGE_FORMS),
              attachmentNames: z.array(z.string()),
              sentAt: timestamp,
            })
            .meta({ title: 'ApprovalMessage' }),
        )
        .describe(`The last ${MESSAGES_SHOWN}, oldest first.`),
    })
    .meta({ title: 'ApprovalConversation' })
    .nullable(),
});
type Approval = z.infer<typeof approvalSchema>;

function positionOf({ stepId }: Action, campaign: Job | undefined): string | null {
  if (!campaign || !stepId) return null;
  return placesOf(inputOf(campaign, 'outreach').steps).get(stepId)?.position ?? null;
}

/** Each action with all that its approver needs to judge it. */
export async function presentApprovals(call: Call, actions: readonly Action[]): Promise<Approval[]> {
  const { db } = call.store;
  const presented = await presentActions(call, actions);
  const jobs = await findJobs(db, [
    ...new Set(presented.flatMap(({ jobId, campaignId }) => [jobId, campaignId ?? jobId])),
  ]);
  const writesAreHeld = await areWritesHeld(db, call.tenant.id);
  const senders = new Map<string, Account>();
  for (const id of new Set(presented.map(({ accountId }) => accountId)))
    senders.set(id, await getAccount(db, id));
  const threads = await findMessagesBefore(
    db,
    presented.map(({ id }) => id),
    MESSAGES_SHOWN + 1,
  );
  const members = await findParticipants(
    db,
    actions.flatMap(({ conversationId, personId }) => (personId ? [] : (conversationId ?? []))),
  );
  return presented.map((shown) => {
    const action = actions.find(({ id }) => id === shown.id) as Action;
    const sender = senders.get(action.accountId) as Account;
    const campaign = jobs.find(({ id }) => id === shown.campaignId);
    const holds = {
      signed_out: sender.state !== 'active',
      account_paused: sender.paused,
      campaign_paused: campaign?.status === 'paused',
      lead_paused: campaign && jobs.find(({ id }) => id === shown.jobId)?.status === 'paused',
      writes_held: writesAreHeld,
    };
    const messages = threads.filter(({ actionId }) => actionId === action.id);
    const last = messages.at(-1);
    return {
      ...shown,
      sender: { userId: sender.userId, name: sender.name },
      campaign: campaign ? { id: campaign.id, name: campaign.name ?? '' } : null,
      stepPosition: positionOf(action, campaign),
      groupMembers: members
        .filter(({ conversationId }) => conversationId === action.conversationId)
        .map(fullName),
      postUrl: action.options.postUrn
        ? `https://www.linkedin.com/feed/update/${action.options.postUrn}/`
        : null,
      longestText: longestText(action, sender),
      isRewritten: isRewritten(action),
      hasNewMessages: action.options.afterMessageSeq !== undefined,
      holdups: HOLDUPS.filter((holdup) => holds[holdup]),
      seriesId: action.originToken,
      conversation: last
        ? {
            id: last.conversationId,
            hasEarlier: messages.length > MESSAGES_SHOWN,
            messages: messages.slice(-MESSAGES_SHOWN).map((message) => ({
              ...message,
              attachmentNames: attachmentNames(message),
            })),
          }
        : null,
    };
  });
}
