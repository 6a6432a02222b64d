import { lockAccountsOf, updateAccount } from '../accounts/store/accounts.js';
import type { Tx } from '../store/store.js';
import { isUnavailable, withoutRests } from './health.js';
import type { Ids } from './ids.js';
import type { Sighting } from './sightings.js';
import { addLearntIds, forgetLearntIds } from './store/learnt-ids.js';

/** Has every worker read the tenant's ids again before its next step, and with `triesAgain`, ends every rest. */
async function spreadIds(
  tx: Tx,
  accounts: Awaited<ReturnType<typeof lockAccountsOf>>,
  triesAgain: boolean,
): Promise<void> {
  for (const account of accounts) {
    updateAccount(tx, account, { idsVersion: account.idsVersion + 1 });
    if (!triesAgain || !Object.values(account.operations).some(isUnavailable)) continue;
    updateAccount(tx, account, { operations: JSON.stringify(withoutRests(account.operations)) });
    tx.announce({ type: 'operations', accountId: account.id });
  }
}

/**
 * Keeps the ids that are new to the tenant, and gives them. A file is the owner's own doing, so it also gives rejected ids
 * and rested operations another try. The extension sees the same ids all day, so only a new one does that.
 */
export async function learnIds(
  tx: Tx,
  tenantId: string,
  { sightings, source, known }: { sightings: readonly Sighting[]; source: 'har' | 'extension'; known: Ids },
): Promise<Sighting[]> {
  const accounts = await lockAccountsOf(tx, tenantId);
  const unknown = sightings.filter(({ name, id }) => !known[name].includes(id));
  const added = await addLearntIds(tx, tenantId, unknown, source);
  if (added.length > 0 || (source === 'har' && sightings.length > 0)) await spreadIds(tx, accounts, true);
  return added;
}

/** Gives how many there were. */
export async function forgetIds(tx: Tx, tenantId: string): Promise<number> {
  await spreadIds(tx, await lockAccountsOf(tx, tenantId), false);
  return forgetLearntIds(tx, tenantId);
}
