import { z } from 'zod';
import { findUnanswered } from '../inbox/unanswered.js';
import type { StuckReason } from '../jobs/wait-reasons.js';
import { HELD_AFTER_RESTORE } from '../jobs/waiting.js';
import { isUnavailable } from '../operations/health.js';
import { OPERATION_NAMES } from '../operations/operations.js';
import { findHealths } from '../operations/store/healths.js';
import { describeOutOfLeads } from '../outreach/out-of-leads.js';
import type { Db } from '../store/database.js';
import type { Reach } from '../tenants/store/reach.js';
import { counted } from '../text.js';
import { type Fact, type Pause, type Tally, tallyWaits } from './store/attention.js';

type Kind = Fact | Pause | StuckReason | 'operation_unavailable' | 'unanswered';

/** Names stuck work: a campaign, or else so many messages or other jobs. */
function workOf({ count, campaignName, detail }: Tally<Kind>): string {
  if (campaignName !== null) return `"${campaignName}"`;
  return detail === 'message' ? counted(count, 'message', 'messages') : counted(count, 'job', 'jobs');
}

/** All that stands still for long, or until a person acts, the most pressing first: how to say it, and where to act. */
const KINDS: Record<Kind, (tally: Tally<Kind>) => [message: string, action: string]> = {
  session_expired: ({ accountName, detail }) => [
    detail === 'checkpoint'
      ? `LinkedIn wants ${accountName} to confirm something, so the account's work and inbox have stopped. They must do so in their own browser first, and then renew the session.`
      : `The session of ${accountName} has ended, so its work is parked and no new messages arrive.`,
    'POST /api/session',
  ],
  browser_offline: ({ accountName }) => [
    `The browser of ${accountName} is offline, so its work is parked.`,
    'GET /api/browsers',
  ],
  writes_held: ({ detail }) => [
    detail === 'restore' ? HELD_AFTER_RESTORE : 'All writes are held, so nothing is sent.',
    'POST /api/writes/release',
  ],
  sync_stopped: ({ accountName }) => [
    `The inbox of ${accountName} is no longer synced, because its workflow was ended.`,
    'POST /api/inbox/resume',
  ],
  sync_failing: ({ accountName, detail }) => [
    `The inbox of ${accountName} could not be synced, so new messages may be missing. ${detail ?? 'Andante keeps trying.'}`,
    'GET /api/inbox',
  ],
  workflow_failing: (tally) => [
    `The workflow of ${workOf(tally)} keeps failing. The worker's log has the error.`,
    'GET /api/jobs?status=running',
  ],
  operation_unavailable: ({ count }) => [
    `LinkedIn no longer answers ${counted(count, 'kind', 'kinds')} of read.`,
    'GET /api/operations',
  ],
  account_limited: ({ detail }) => [detail ?? '', 'GET /api/accounts'],
  account_paused: (tally) => [
    `${workOf(tally)} cannot go on, because the account of ${tally.accountName} is paused.`,
    `PATCH /api/accounts/${tally.userId}`,
  ],
  daily_cap: (tally) => [
    `${workOf(tally)} cannot go on, because a daily cap of ${tally.accountName} is 0.`,
    `PATCH /api/accounts/${tally.userId}`,
  ],
  weekly_cap: (tally) => [
    `${workOf(tally)} cannot go on, because the weekly cap on invitations of ${tally.accountName} is 0.`,
    `PATCH /api/accounts/${tally.userId}`,
  ],
  pending_cap: (tally) => [
    `${workOf(tally)} cannot go on, because ${tally.accountName} has reached the cap on pending invitations. Withdraw some, or raise the cap.`,
    `PATCH /api/accounts/${tally.userId}`,
  ],
  working_hours: (tally) => [
    `${workOf(tally)} cannot go on, because its working hours never overlap with those of ${tally.accountName}.`,
    `PATCH /api/accounts/${tally.userId}`,
  ],
  unconfirmed: ({ count }) => [
    `${counted(count, 'send', 'sends')} could not be confirmed.`,
    'GET /api/actions?status=unconfirmed',
  ],
  reply_failed: ({ count }) => [
    `${counted(count, 'reply', 'replies')} could not be sent.`,
    'GET /api/conversations?unsent=true',
  ],
  unanswered: ({ count }) => [
    `${counted(count, 'conversation waits', 'conversations wait')} for your answer.`,
    'GET /api/conversations?unanswered=true',
  ],
  approval: ({ count }) => [
    `${counted(count, 'text waits', 'texts wait')} for your approval.`,
    'GET /api/approvals',
  ],
  held: ({ count, campaignName, campaignId }) => [
    `${counted(count, 'lead is', 'leads are')} held in "${campaignName}".`,
    `GET /api/campaigns/${campaignId}/leads?status=held`,
  ],
  no_answer: ({ count, campaignName, campaignId, detail }) => [
    detail === 'held'
      ? `${counted(count, 'question has', 'questions have')} timed out in "${campaignName}", and each holds its lead. Answer, or retry the lead to go on without an answer.`
      : `${counted(count, 'question has', 'questions have')} timed out in "${campaignName}" since the last answer. Check the program that answers them.`,
    `GET /api/questions?campaignId=${campaignId}`,
  ],
  note_limit: ({ count, campaignName, campaignId }) =>
    campaignId
      ? [
          `${counted(count, 'lead waits', 'leads wait')} in "${campaignName}": LinkedIn's invitation notes are used up. Remove the note, or let invitations go without it.`,
          `PATCH /api/campaigns/${campaignId}`,
        ]
      : [
          `${counted(count, 'invitation waits', 'invitations wait')}: LinkedIn's invitation notes are used up. Cancel and invite without a note, or wait for more.`,
          'GET /api/actions?status=queued',
        ],
  low_acceptance: ({ campaignName, campaignId }) => [
    `"${campaignName}" paused itself: too few invitations are accepted.`,
    `POST /api/campaigns/${campaignId}/resume`,
  ],
  writes_refused: ({ campaignName, campaignId }) => [
    `"${campaignName}" paused itself: LinkedIn refuses what it sends.`,
    `GET /api/campaigns/${campaignId}`,
  ],
  no_sender: ({ campaignName, campaignId }) => [
    `"${campaignName}" begins no new lead, because its last sender was deleted. Give it another.`,
    `PATCH /api/campaigns/${campaignId}`,
  ],
  campaign_out_of_leads: ({ campaignName, campaignId }) => [
    describeOutOfLeads(campaignName),
    `POST /api/campaigns/${campaignId}/leads`,
  ],
  source_erased: ({ campaignName, campaignId }) => [
    `"${campaignName}" is paused: one of its seeds, or someone that its search named, has been erased.`,
    `POST /api/campaigns/${campaignId}/resume`,
  ],
  schedule_stopped: ({ detail }) => [`The schedule ${detail}`, 'GET /api/schedules'],
  schedule_failed: ({ detail }) => [`The last run of the schedule ${detail}`, 'GET /api/schedules'],
  webhook_disabled: ({ count }) => [
    `${counted(count, 'webhook is', 'webhooks are')} disabled.`,
    'GET /api/webhooks',
  ],
  sync_paused: ({ accountName }) => [
    `The inbox of ${accountName} is paused, so new messages do not arrive by themselves.`,
    'POST /api/inbox/resume',
  ],
  work_paused: (tally) => [
    `${workOf(tally)} ${tally.count === 1 ? 'is' : 'are'} paused.`,
    tally.campaignId ? `POST /api/campaigns/${tally.campaignId}/resume` : 'GET /api/jobs?status=paused',
  ],
  schedule_paused: ({ count }) => [
    `${counted(count, 'schedule is', 'schedules are')} paused.`,
    'GET /api/schedules',
  ],
  leads_paused: ({ count, campaignName, campaignId }) => [
    `${counted(count, 'lead is', 'leads are')} paused in "${campaignName}".`,
    `GET /api/campaigns/${campaignId}/leads?status=paused`,
  ],
};
const KIND_NAMES = Object.keys(KINDS) as Kind[];

const PAUSES: Kind[] = ['sync_paused', 'work_paused', 'leads_paused', 'schedule_paused'] satisfies Pause[];

const itemSchema = z
  .object({
    kind: z.enum(KIND_NAMES),
    count: z.number(),
    message: z.string(),
    route: z.string().describe('Where to see or mend it.'),
    campaignId: z.string().nullable(),
    userId: z.string().nullable(),
  })
  .meta({ title: 'AttentionItem' });

export const attentionSchema = z.object({
  total: z.number().describe('Of `items`.'),
  items: z.array(itemSchema).describe('The most pressing first.'),
  paused: z
    .array(itemSchema)
    .describe('What was paused on purpose, and goes on only when someone resumes it.'),
});

function inAll(kind: Kind, count: number): Tally<Kind> {
  return { kind, count, campaignId: null, campaignName: null, userId: null, accountName: null, detail: null };
}

export async function findAttention(
  db: Db,
  reach: Reach,
  now: Date,
): Promise<z.infer<typeof attentionSchema>> {
  const [waits, accounts, unanswered] = await Promise.all([
    tallyWaits(db, reach),
    findHealths(db, reach),
    findUnanswered(db, { ...reach, dismissed: false, now }),
  ]);
  const unavailable = OPERATION_NAMES.filter((name) =>
    accounts.some(({ operations }) => isUnavailable(operations[name])),
  );
  const tallies = [
    ...waits,
    inAll('operation_unavailable', unavailable.length),
    inAll('unanswered', unanswered.length),
  ];
  const all = KIND_NAMES.flatMap((kind) =>
    tallies.filter((tally) => tally.kind === kind && tally.count > 0),
  ).map((tally) => {
    const [message, route] = KINDS[tally.kind](tally);
    return { ...tally, message, route };
  });
  const items = all.filter(({ kind }) => !PAUSES.includes(kind));
  const paused = all.filter(({ kind }) => PAUSES.includes(kind));
  return { total: items.reduce((sum, item) => sum + item.count, 0), items, paused };
}
