import type { Selectable } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { IS_NEWLY_RESTORED, recordOrigin } from './origins.js';

export type Tenant = Selectable<Tables['tenants']>;

export async function createTenant(
  tx: Tx,
  tenant: Pick<Tenant, 'id' | 'name' | 'sandbox' | 'bookkeepingDays'>,
): Promise<void> {
  await tx.db
    .insertInto('tenants')
    .values({ ...tenant, createdAt: tx.now })
    .execute();
  await recordOrigin(tx, tenant.id);
}

export function findTenant(db: Db, id: string): Promise<Tenant | undefined> {
  return db.selectFrom('tenants').selectAll().where('id', '=', id).executeTakeFirst();
}

export function getTenant(db: Db, id: string): Promise<Tenant> {
  return db.selectFrom('tenants').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
}

export function listTenants(db: Db, page: PageQuery): Promise<Page<Tenant>> {
  return readPage(db.selectFrom('tenants').selectAll(), page);
}

export async function renameTenant(db: Db, id: string, name: string): Promise<Tenant | undefined> {
  return db.updateTable('tenants').set({ name }).where('id', '=', id).returningAll().executeTakeFirst();
}

export function setRetention(
  tx: Tx,
  id: string,
  days: Partial<Pick<Tenant, 'retentionDays' | 'bookkeepingDays'>>,
): Promise<Tenant> {
  return tx.db.updateTable('tenants').set(days).where('id', '=', id).returningAll().executeTakeFirstOrThrow();
}

const sandboxes = new Map<string, boolean>();

/** Asked before every step, and it never changes. */
export async function isSandbox(db: Db, id: string): Promise<boolean> {
  const sandbox = sandboxes.get(id) ?? (await getTenant(db, id)).sandbox;
  sandboxes.set(id, sandbox);
  return sandbox;
}

/** Says whether that changed anything. */
export async function saveWritesHeld(tx: Tx, id: string, writesHeld: boolean): Promise<boolean> {
  const { numUpdatedRows } = await tx.db
    .updateTable('tenants')
    .set({ writesHeld, restoredAt: null })
    .where('id', '=', id)
    .where('writesHeld', '!=', writesHeld)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

export async function saveRestoreHold(tx: Tx, id: string): Promise<void> {
  await tx.db
    .updateTable('tenants')
    .set({ writesHeld: true, restoredAt: tx.now })
    .where('id', '=', id)
    .execute();
}

/** Also true from the very moment of a restore, before any process has noticed it. */
export async function areWritesHeld(db: Db, id: string): Promise<boolean> {
  const held = await db
    .selectFrom('tenants')
    .select('id')
    .where('id', '=', id)
    .where((where) => where.or([where('writesHeld', '=', true), IS_NEWLY_RESTORED]))
    .executeTakeFirst();
  return held !== undefined;
}
