import { DateTime } from 'luxon';
import { markGroupMessagesSeen } from '../inbox/store/group-messages.js';
import { findSignals } from '../inbox/store/replies.js';
import type { Tx } from '../store/store.js';
import { DAY, MINUTE, SECOND } from '../time.js';
import type { OutreachSettings, PersonHold } from './outreach.js';
import { closeQuestion, isHeldForAnswer } from './questions/question.js';
import { placesOf } from './sequence.js';
import { findDirectSendInDoubt } from './store/contacts.js';
import type { Lead } from './store/leads.js';
import { erasedMentionIn } from './texts/compose.js';
import { type Addressing, valuesFor } from './texts/lead-text.js';
import type { ErasedMention } from './texts/template.js';

/** An away message with no date says nothing to a lead that begins this long after it. */
const UNDATED_ABSENCE_MS = 14 * DAY;

/** While a direct message to the person is in doubt. The longer that has lasted, the later the lead asks again. */
export async function doubtOf({
  tx,
  lead,
}: Addressing): Promise<{ reason: 'verifying' | 'unconfirmed'; until: number | null } | undefined> {
  const send = await findDirectSendInDoubt(tx.db, lead.personId);
  if (!send) return undefined;
  if (send.isUnconfirmed) return { reason: 'unconfirmed', until: null };
  const { sentAt } = send;
  const now = tx.now.getTime();
  const waitMs = Math.min(Math.max(Math.round((now - sentAt.getTime()) / 10), 2 * SECOND), 30 * MINUTE);
  return { reason: 'verifying', until: now + waitMs };
}

/** A message in a group may be a no, so it counts for as long as a reply would. */
export function isHeldByGroupMessage(
  sentAt: Date | null | undefined,
  { forgetRepliesAfterDays: days }: OutreachSettings,
  now: Date,
): boolean {
  if (!sentAt) return false;
  return days === null || sentAt.getTime() > now.getTime() - days * DAY;
}

/** What the person has done that is no reply, and yet keeps the next step from going out. */
export async function holdOf({
  tx,
  account,
  settings,
  lead,
}: Addressing): Promise<{ reason: PersonHold; until: number | null } | undefined> {
  const { away, reactedAt, wroteInGroupAt } = await findSignals(tx.db, lead.personId, lead.createdAt);
  if (isHeldByGroupMessage(wroteInGroupAt, settings, tx.now))
    return { reason: 'wrote_in_group', until: null };
  const isUnseen = (at: Date): boolean => at.getTime() > Number(lead.lookedAt);
  if (reactedAt && isUnseen(reactedAt)) return { reason: 'reacted', until: null };
  if (!away || !isUnseen(away.sentAt)) return undefined;
  if (!away.through)
    return away.sentAt.getTime() > lead.createdAt.getTime() - UNDATED_ABSENCE_MS
      ? { reason: 'away', until: null }
      : undefined;
  const until = DateTime.fromISO(away.through, { zone: account.timeZone }).plus({ days: 1 }).toMillis();
  return until > tx.now.getTime() ? { reason: 'away', until } : undefined;
}

/** Records that the owner lets a lead go on. The caller must save the lead. */
export async function releaseHold(tx: Tx, lead: Lead): Promise<void> {
  if (isHeldForAnswer(lead) && lead.stepId && lead.jobId) {
    closeQuestion(lead, lead.stepId, { outcome: 'skipped' });
    tx.announce({ type: 'lead', jobId: lead.jobId });
    return;
  }
  if (lead.reason !== 'wrote_in_group') {
    lead.lookedAt = tx.now;
    return;
  }
  // The owner has read the message, so it holds the person in no other campaign either.
  await markGroupMessagesSeen(tx, lead.personId);
  tx.announce({ type: 'people', personIds: [lead.personId] });
  Object.assign(lead, { status: 'active', reason: null, message: null });
}

/** A branch, a webhook or an ask step that an erasure has changed for this lead. A text holds its lead when it is drafted. */
export async function erasureHoldOf(
  context: Addressing,
): Promise<(ErasedMention & { until: null }) | undefined> {
  const step = placesOf(context.settings.steps).get(context.lead.stepId ?? '')?.step;
  if (step?.type !== 'branch' && step?.type !== 'webhook' && step?.type !== 'ask') return undefined;
  const mention = erasedMentionIn(step, await valuesFor(context));
  return mention && { ...mention, until: null };
}
