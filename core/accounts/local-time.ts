import { assertIsAhead, timeMeantBy } from '../later.js';
import type { Tx } from '../store/store.js';
import { getAccount } from './store/accounts.js';

/** Reads a field that names a time in the future. A date begins in the time zone of the account that the thing belongs to. */
export async function futureTimeFor(
  tx: Tx,
  { accountId }: { accountId: string | null },
  field: string,
  given: string,
): Promise<Date> {
  const zone = accountId ? (await getAccount(tx.db, accountId)).timeZone : 'utc';
  const time = timeMeantBy(given, zone, tx.now);
  assertIsAhead(field, time, tx.now);
  return time;
}
