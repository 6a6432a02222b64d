import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';
import { compileDigest, periodOf } from './compile-digest.js';
import { dateOf, nextDigestAt } from './digest-time.js';
import { findAccountsWithOwnDigest, lockDigestSettings, updateDigestSettings } from './store/digests.js';

/**
 * Emits the digest if it is due, and gives the time until the next. That is null once the settings have changed, since another
 * workflow then waits for it. Digests that were missed in an outage become one.
 */
export async function sendDigestIfDue(tx: Tx, id: string): Promise<number | null> {
  const settings = await lockDigestSettings(tx, { id });
  if (!settings?.dueAt) return null;
  const { tenantId, hour, dueAt } = settings;
  const now = tx.now.getTime();
  if (dueAt.getTime() > now) return dueAt.getTime() - now;

  const period = await periodOf(tx.db, settings, now);
  for (const accountId of [null, ...(await findAccountsWithOwnDigest(tx.db, tenantId))]) {
    const reach = { tenantId, accountIds: accountId ? [accountId] : undefined };
    await recordEvent(tx, { tenantId, accountId }, 'daily_digest', await compileDigest(tx.db, reach, period));
  }
  const { timeZone, events } = period;
  const lastSentOn = dateOf(now, timeZone);
  const next = nextDigestAt({ hour, timeZone, lastSentOn }, now);
  await updateDigestSettings(tx, tenantId, {
    lastSentOn,
    dueAt: new Date(next),
    reportedThrough: events.throughSeq,
  });
  return next - now;
}
