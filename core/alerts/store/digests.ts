import { type Selectable, sql, type Updateable } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type DigestSettings = Selectable<Tables['digests']>;

export function findDigestSettings(db: Db, tenantId: string): Promise<DigestSettings | undefined> {
  return db.selectFrom('digests').selectAll().where('tenantId', '=', tenantId).executeTakeFirst();
}

export function lockDigestSettings(
  tx: Tx,
  by: Pick<DigestSettings, 'id'> | Pick<DigestSettings, 'tenantId'>,
): Promise<DigestSettings | undefined> {
  return tx.db
    .selectFrom('digests')
    .selectAll()
    .where((where) => where.and(by))
    .forUpdate()
    .executeTakeFirst();
}

/** Stores a digest that is turned off, unless the tenant has one. Says whether it did. */
export async function insertDigestSettings(
  tx: Tx,
  settings: Pick<DigestSettings, 'id' | 'tenantId' | 'hour'>,
): Promise<boolean> {
  const inserted = await tx.db
    .insertInto('digests')
    .values(settings)
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .executeTakeFirst();
  return inserted !== undefined;
}

export function updateDigestSettings(
  tx: Tx,
  tenantId: string,
  change: Updateable<Tables['digests']>,
): Promise<DigestSettings> {
  return tx.db
    .updateTable('digests')
    .set(change)
    .where('tenantId', '=', tenantId)
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function listEnabledDigests(db: Db, page: PageQuery): Promise<Page<DigestSettings>> {
  return readPage(db.selectFrom('digests').selectAll().where('dueAt', 'is not', null), page);
}

/** The accounts that have a webhook of their own which takes the digest. */
export async function findAccountsWithOwnDigest(db: Db, tenantId: string): Promise<string[]> {
  const { rows } = await sql<{ accountId: string }>`
    select distinct account_id from webhooks
    where tenant_id = ${tenantId} and account_id is not null and events && array['daily_digest', '*']`.execute(
    db,
  );
  return rows.map(({ accountId }) => accountId);
}
