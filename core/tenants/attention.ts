import { z } from 'zod';
import { HELD_AFTER_RESTORE } from '../jobs/waiting.js';
import { isUnavailable } from '../operations/health.js';
import { OPERATION_NAMES } from '../operations/operations.js';
import { findHealths } from '../operations/store/healths.js';
import type { Db } from '../store/database.js';
import { counted } from '../text.js';
import { type TalliedKind, type Tally, tallyWaits } from './store/attention.js';
import type { Reach } from './store/reach.js';

type Kind = TalliedKind | 'operation_unavailable';

/** All that stands still until a person acts, the most pressing first: how to say it, and where to act. */
const KINDS: Record<Kind, (tally: Tally<Kind>) => [message: string, action: string]> = {
  session_expired: ({ name }) => [
    `The session of ${name} has ended, so its work is parked.`,
    'POST /api/session',
  ],
  browser_offline: ({ name }) => [
    `The browser of ${name} is offline, so its work is parked.`,
    'GET /api/browsers',
  ],
  writes_held: ({ name }) => [
    name === 'restore' ? HELD_AFTER_RESTORE : 'All writes are held, so nothing is sent.',
    'POST /api/writes/release',
  ],
  workflow_failing: ({ count }) => [
    `The workflow of ${counted(count, 'job', 'jobs')} keeps failing. The worker's log has the error.`,
    'GET /api/jobs?status=running',
  ],
  operation_unavailable: ({ count }) => [
    `LinkedIn no longer answers ${counted(count, 'kind', 'kinds')} of read.`,
    'GET /api/operations',
  ],
  unconfirmed: ({ count }) => [
    `${counted(count, 'send', 'sends')} could not be confirmed.`,
    'GET /api/actions?status=unconfirmed',
  ],
  unanswered: ({ count }) => [
    `${counted(count, 'conversation waits', 'conversations wait')} for your answer.`,
    'GET /api/conversations?unanswered=true',
  ],
  approval: ({ count }) => [
    `${counted(count, 'text waits', 'texts wait')} for your approval.`,
    'GET /api/approvals',
  ],
  held: ({ count, name, campaignId }) => [
    `${counted(count, 'lead is', 'leads are')} held in "${name}".`,
    `GET /api/campaigns/${campaignId}/leads?status=held`,
  ],
  note_limit: ({ count, name, campaignId }) => [
    `${counted(count, 'lead waits', 'leads wait')} in "${name}": LinkedIn's invitation notes are used up. Remove the note, or let invitations go without it.`,
    `PATCH /api/campaigns/${campaignId}`,
  ],
  low_acceptance: ({ name, campaignId }) => [
    `"${name}" paused itself: too few invitations are accepted.`,
    `POST /api/campaigns/${campaignId}/resume`,
  ],
  writes_refused: ({ name, campaignId }) => [
    `"${name}" paused itself: LinkedIn refuses what it sends.`,
    `GET /api/campaigns/${campaignId}`,
  ],
  no_sender: ({ name, campaignId }) => [
    `"${name}" begins no new lead, because its last sender was deleted. Give it another.`,
    `PATCH /api/campaigns/${campaignId}`,
  ],
  source_erased: ({ name, campaignId }) => [
    `"${name}" is paused: one of its seeds, or someone that its search named, has been erased.`,
    `POST /api/campaigns/${campaignId}/resume`,
  ],
  webhook_disabled: ({ count }) => [
    `${counted(count, 'webhook is', 'webhooks are')} disabled.`,
    'GET /api/webhooks',
  ],
};
const KIND_NAMES = Object.keys(KINDS) as Kind[];

export const attentionSchema = z.object({
  total: z.number(),
  items: z
    .array(
      z
        .object({
          kind: z.enum(KIND_NAMES),
          count: z.number(),
          message: z.string(),
          route: z.string().describe('Where to see or mend it.'),
          campaignId: z.string().nullable(),
          userId: z.string().nullable(),
        })
        .meta({ title: 'AttentionItem' }),
    )
    .describe('The most pressing first.'),
});

export async function findAttention(db: Db, reach: Reach): Promise<z.infer<typeof attentionSchema>> {
  const [waits, accounts] = await Promise.all([tallyWaits(db, reach), findHealths(db, reach)]);
  const { length: count } = OPERATION_NAMES.filter((name) =>
    accounts.some(({ operations }) => isUnavailable(operations[name])),
  );
  const tallies: Tally<Kind>[] = [
    ...waits,
    { kind: 'operation_unavailable', count, name: null, campaignId: null, userId: null },
  ];
  const items = KIND_NAMES.flatMap((kind) =>
    tallies.filter((tally) => tally.kind === kind && tally.count > 0),
  ).map((tally) => {
    const [message, route] = KINDS[tally.kind](tally);
    return { ...tally, message, route };
  });
  return { total: items.reduce((sum, item) => sum + item.count, 0), items };
}
