// Which profiles of a list a job reads, and in which order.
import type { Account } from '../accounts/store/accounts.js';
import type { InputOf } from '../jobs/inputs.js';
import { nextWorkingSpan } from '../pacing/calendar.js';
import { findBanned } from '../people/do-not-contact.js';
import type { Db } from '../store/database.js';
import { DAY } from '../time.js';
import { type Dueness, type DueRow, findDueRows, type RowCursor } from './store/due-rows.js';

/**
 * A run begins `every` after the last one, and so a little before the profiles that the last one read are due. It waits for those
 * that fall due within this share of `every`. Otherwise every second run would find nothing to read.
 */
const SHARE_WAITED_FOR = 0.1;

export function duenessOf(
  { watch, reuseProfilesForDays, contactInfo, pace }: InputOf<'profiles'>,
  { pace: { workingHours }, timeZone }: Account,
  { startedAt, now }: { startedAt: Date; now: Date },
): Dueness {
  // A job never reads a profile again that has been read since it started.
  const before = (at: number): Date => new Date(Math.min(startedAt.getTime(), at));
  if (!watch)
    return { readBefore: before(now.getTime() - reuseProfilesForDays * DAY), needsContact: contactInfo };
  const opensAt = nextWorkingSpan(now.getTime(), [workingHours, pace.workingHours], timeZone)?.start ?? 0;
  const firstReadAt = Math.max(opensAt, now.getTime());
  return { readBefore: before(firstReadAt - watch.everyMs * (1 - SHARE_WAITED_FOR)), needsContact: false };
}

/** The next row to read after the cursor, and how many before it are on the do-not-contact list. */
export async function nextDueRow(
  db: Db,
  list: { id: string; tenantId: string },
  dueness: Dueness,
  from: RowCursor,
): Promise<{ row: DueRow | undefined; banned: number }> {
  let banned = 0;
  for (let cursor: RowCursor | undefined = from; cursor; ) {
    const rows: DueRow[] = await findDueRows(db, list.id, dueness, cursor);
    const bannedIds = await findBanned(
      db,
      list.tenantId,
      rows.map(({ personId }) => personId),
    );
    const place = rows.findIndex(({ personId }) => !bannedIds.has(personId));
    if (place >= 0) return { row: rows[place], banned: banned + place };
    banned += rows.length;
    cursor = rows.at(-1)?.cursor;
  }
  return { row: undefined, banned };
}
