import { DateTime } from 'luxon';
import { findSignals } from '../inbox/store/replies.js';
import { findDirectSendInDoubt } from '../people/store/contacts.js';
import { DAY, MINUTE, SECOND } from '../time.js';
import type { Addressing } from './texts/lead-text.js';

/** An away message with no date says nothing to a lead that begins this long after it. */
const UNDATED_ABSENCE_MS = 14 * DAY;

/** While a direct message to the person is in doubt. The longer that has lasted, the later the lead asks again. */
export async function doubtOf({
  tx,
  lead,
}: Addressing): Promise<{ reason: 'verifying'; until: number } | undefined> {
  const sentAt = await findDirectSendInDoubt(tx.db, lead.personId);
  if (!sentAt) return undefined;
  const now = tx.now.getTime();
  const waitMs = Math.min(Math.max(Math.round((now - sentAt.getTime()) / 10), 2 * SECOND), 30 * MINUTE);
  return { reason: 'verifying', until: now + waitMs };
}

/** What the person has done that is no reply, and yet keeps the next step from going out. */
export async function holdOf({
  tx,
  account,
  lead,
}: Addressing): Promise<{ reason: 'away' | 'reacted'; until: number | null } | undefined> {
  const { away, reactedAt } = await findSignals(tx.db, lead.personId, lead.createdAt);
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
