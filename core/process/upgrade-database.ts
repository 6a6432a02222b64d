import { recomputeDerivedColumns } from '../people/store/derived.js';
import type { Secret } from '../secret.js';
import { migrate } from '../store/migrate.js';

/**
 * Applies the missing migrations, and returns their names. A migration cannot call today's rules, so the columns that are
 * derived by those rules are computed again afterwards, in the same transaction.
 */
export function upgradeDatabase(databaseUrl: Secret): Promise<string[]> {
  return migrate(databaseUrl, undefined, recomputeDerivedColumns);
}
