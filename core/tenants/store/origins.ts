import { type SqlBool, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';

// A tenant's origin records the database that it lives in, and the transaction that wrote the record. A copy of the
// server or of the database has another fingerprint, and a row that a dump loads has another `xmin`. Restarts and
// VACUUM FULL change neither. A migration that rewrites this table would hold every tenant's writes.

const IS_CURRENT = sql<SqlBool>`
  origins.fingerprint = (select database_fingerprint()) and origins.xmin = origins.written_in`;

/** For a query on `tenants`: the tenant's data was restored, and its writes have not been held for that yet. */
export const IS_NEWLY_RESTORED = sql<SqlBool>`
  not exists (select from origins where origins.tenant_id = tenants.id and ${IS_CURRENT})`;

export function findNewlyRestored(db: Db): Promise<{ id: string }[]> {
  return db.selectFrom('tenants').select('id').where(IS_NEWLY_RESTORED).orderBy('seq').execute();
}

/** Records that the tenant lives in this database. Returns false if that was already recorded. */
export async function recordOrigin(tx: Tx, tenantId: string): Promise<boolean> {
  const { rows } = await sql`
    insert into origins (tenant_id) values (${tenantId})
    on conflict (tenant_id) do update set fingerprint = default, written_in = default
      where not (${IS_CURRENT})
    returning tenant_id`.execute(tx.db);
  return rows.length > 0;
}

/** Makes every tenant count as restored, for a restore that Postgres cannot see by itself. */
export async function forgetOrigins(db: Db): Promise<void> {
  await sql`delete from origins`.execute(db);
}
