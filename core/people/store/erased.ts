import { createHash } from 'node:crypto';
import { type SqlBool, sql } from 'kysely';
import { AndanteError } from '../../errors.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { idsOf, type PersonRef } from '../person.js';

export const ERASED = new AndanteError(
  'erased',
  'This person was erased, and is not read or contacted again.',
  'Leave them out.',
);

/** Salted with the tenant, so that one tenant's markers say nothing of another's. */
function markersOf(tenantId: string, person: PersonRef): string[] {
  return idsOf(person).map((id) => createHash('sha256').update(`${tenantId} ${id}`).digest('base64url'));
}

export async function markErased(tx: Tx, tenantId: string, person: PersonRef): Promise<void> {
  const rows = markersOf(tenantId, person).map((hash) => ({ tenantId, hash }));
  if (rows.length > 0)
    await tx.db
      .insertInto('erased')
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
}

export async function withoutErased<T extends PersonRef>(
  db: Db,
  tenantId: string,
  people: readonly T[],
): Promise<readonly T[]> {
  const ofTenant = db.selectFrom('erased').select('hash').where('tenantId', '=', tenantId);
  // Most tenants have erased nobody, and are spared the hashing of a large batch.
  if (people.length === 0 || (people.length > 100 && !(await ofTenant.limit(1).executeTakeFirst())))
    return people;
  const markers = people.map((person) => markersOf(tenantId, person));
  const found = new Set(
    (await ofTenant.where(sql<SqlBool>`hash = any(${markers.flat()})`).execute()).map(({ hash }) => hash),
  );
  return people.filter((_, index) => !markers[index]?.some((marker) => found.has(marker)));
}

export async function assertNotErased(db: Db, tenantId: string, person: PersonRef): Promise<void> {
  if ((await withoutErased(db, tenantId, [person])).length === 0) throw ERASED;
}
