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

/** The message and the route of everything that is stuck for long or needs a person, with the most urgent first. */
const KINDS: Record<Kind, (tally: Tally<Kind>) => [message: string, action: string]> = {
  session_expired: ({ accountName, detail }) => [
    detail === 'checkpoint'
      ? `LinkedIn wants ${accountName} to confirm something, so the account's work and inbox have stopped. They must do so in their own browser first, and then renew the session.`
      : `The session of ${accountName} has ended, so the account's work has stopped and no new messages arrive. Renew the session.`,
    'POST /api/session',
  ],
  browser_offline: ({ accountName }) => [
    `The browser of ${accountName} is offline, so the account's work has stopped. Open that browser again.`,
    'GET /api/browsers',
  ],
  writes_held: ({ detail }) => [
    detail === 'restore' ? HELD_AFTER_RESTORE : 'All writes are held, so nothing is sent.',
    'POST /api/writes/release',
  ],
  sync_stopped: ({ accountName }) => [
    `The inbox of ${accountName} is no longer synced, because its workflow was stopped in Temporal. Resume the inbox.`,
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
    `${counted(count, 'kind of LinkedIn request has', 'kinds of LinkedIn request have')} stopped working.`,
    'GET /api/operations',
  ],
  account_limited: ({ detail }) => [detail ?? '', 'GET /api/accounts'],
  account_paused: (tally) => [
    `${workOf(tally)} cannot continue, because the account of ${tally.accountName} is paused.`,
    `PATCH /api/accounts/${tally.userId}`,
  ],
  daily_cap: (tally) => [
    `${workOf(tally)} cannot continue, because a daily cap of ${tally.accountName} is 0.`,
    `PATCH /api/accounts/${tally.userId}`,
  ],
  weekly_cap: (tally) => [
    `${workOf(tally)} cannot continue, because the weekly cap on invitations of ${tally.accountName} is 0.`,
    `PATCH /api/accounts/${tally.userId}`,
  ],
  pending_cap: (tally) => [
    `${workOf(tally)} cannot continue, because ${tally.accountName} has reached the cap on pending invitations. Withdraw some, or raise the cap.`,
    `PATCH /api/accounts/${tally.userId}`,
  ],
  working_hours: (tally) => [
    `${workOf(tally)} cannot continue, because its working hours never overlap with those of ${tally.accountName}.`,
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
    `${counted(count, 'conversation is', 'conversations are')} waiting for your reply.`,
    'GET /api/conversations?unanswered=true',
  ],
  approval: ({ count }) => [
    `${counted(count, 'text is', 'texts are')} waiting for your approval.`,
    'GET /api/approvals',
  ],
  held: ({ count, campaignName, campaignId }) => [
    `${counted(count, 'lead is', 'leads are')} held in "${campaignName}".`,
    `GET /api/campaigns/${campaignId}/leads?status=held`,
  ],
  no_answer: ({ count, campaignName, campaignId, detail }) => [
    detail === 'held'
      ? `${counted(count, 'question has', 'questions have')} timed out in "${campaignName}", and each holds its lead. Answer the question, or retry the lead to continue without an answer.`
      : `${counted(count, 'question has', 'questions have')} timed out in "${campaignName}" since the last answer. Check the program that answers them.`,
    `GET /api/questions?campaignId=${campaignId}`,
  ],
  note_limit: ({ count, campaignName, campaignId }) =>
    campaignId
      ? [
          `${counted(count, 'lead is', 'leads are')} waiting in "${campaignName}", because LinkedIn's invitation notes are used up. Remove the note, or allow invitations without it.`,
          `PATCH /api/campaigns/${campaignId}`,
        ]
      : [
          `${counted(count, 'invitation is', 'invitations are')} waiting, because LinkedIn's invitation notes are used up. Cancel and invite without a note, or wait until the allowance renews.`,
          'GET /api/actions?status=queued',
        ],
  low_acceptance: ({ campaignName, campaignId }) => [
    `"${campaignName}" paused itself because too few invitations are accepted.`,
    `POST /api/campaigns/${campaignId}/resume`,
  ],
  writes_refused: ({ campaignName, campaignId }) => [
    `"${campaignName}" paused itself because LinkedIn rejects what it sends.`,
    `GET /api/campaigns/${campaignId}`,
  ],
  no_sender: ({ campaignName, campaignId }) => [
    `"${campaignName}" cannot start new leads, because its last sender was deleted. Add a sender.`,
    `PATCH /api/campaigns/${campaignId}`,
  ],
  campaign_out_of_leads: ({ campaignName, campaignId }) => [
    describeOutOfLeads(campaignName),
    `POST /api/campaigns/${campaignId}/leads`,
  ],
  source_erased: ({ campaignName, campaignId }) => [
    `"${campaignName}" is paused, because someone named in its seeds or search has been erased. Resume it to continue without them.`,
    `POST /api/campaigns/${campaignId}/resume`,
  ],
  schedule_stopped: ({ detail }) => [`The schedule ${detail}`, 'GET /api/schedules'],
  schedule_failed: ({ detail }) => [`The last run of the schedule ${detail}`, 'GET /api/schedules'],
  webhook_disabled: ({ count }) => [
    `${counted(count, 'webhook is', 'webhooks are')} disabled.`,
    'GET /api/webhooks',
  ],
  sync_paused: ({ accountName }) => [
    `The inbox of ${accountName} is paused, so new messages are not synced automatically.`,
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
    route: z.string().describe('The API route with which you can inspect or fix it.'),
    campaignId: z.string().nullable(),
    userId: z.string().nullable(),
  })
  .meta({ title: 'AttentionItem' });

export const attentionSchema = z.object({
  total: z.number().describe('The sum of the counts in `items`.'),
  items: z.array(itemSchema).describe('What needs you, with the most urgent first.'),
  paused: z
    .array(itemSchema)
    .describe('Work that was paused on purpose. It continues only when someone resumes it.'),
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
