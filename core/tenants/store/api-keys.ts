import { createHash, randomBytes } from 'node:crypto';
import type { Selectable } from 'kysely';
import { Secret } from '../../secret.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { KeyScope } from '../scope.js';
import type { Tenant } from './tenants.js';

export type ApiKey = Selectable<Tables['apiKeys']>;

// A key is 192 random bits, so a fast hash is as safe as a slow one.
export function hashOf(key: Secret): string {
  return createHash('sha256').update(key.reveal()).digest('hex');
}

export async function issueKey(
  tx: Tx,
  key: Pick<ApiKey, 'id' | 'tenantId' | 'name' | 'scope'> & Partial<Pick<ApiKey, 'accountIds'>>,
): Promise<Secret> {
  const secret = new Secret(`voy_${randomBytes(24).toString('hex')}`);
  await tx.db
    .insertInto('apiKeys')
    .values({ ...key, prefix: secret.reveal().slice(0, 10), hash: hashOf(secret), createdAt: tx.now })
    .execute();
  return secret;
}

/** A tenant, as one of its keys sees it. */
export type Caller = Tenant &
  Pick<ApiKey, 'accountIds'> & { keyId: string; keyName: string; keyScope: KeyScope };

export function findTenantByKey(db: Db, key: Secret): Promise<Caller | undefined> {
  return db
    .selectFrom('apiKeys')
    .innerJoin('tenants', 'tenants.id', 'apiKeys.tenantId')
    .selectAll('tenants')
    .select(['apiKeys.id as keyId', 'apiKeys.name as keyName', 'scope as keyScope', 'accountIds'])
    .where('hash', '=', hashOf(key))
    .where('revokedAt', 'is', null)
    .executeTakeFirst();
}

export function findKey(db: Db, tenantId: string, id: string): Promise<ApiKey | undefined> {
  return db
    .selectFrom('apiKeys')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where('id', '=', id)
    .executeTakeFirst();
}

export function findKeyByHash(db: Db, hash: string): Promise<ApiKey | undefined> {
  return db.selectFrom('apiKeys').selectAll().where('hash', '=', hash).executeTakeFirst();
}

export function listKeys(db: Db, tenantId: string, page: PageQuery): Promise<Page<ApiKey>> {
  return readPage(db.selectFrom('apiKeys').selectAll().where('tenantId', '=', tenantId), page);
}

/** Locks them, so that two revocations at once cannot leave the tenant with none. */
export function lockLiveKeys(tx: Tx, tenantId: string): Promise<ApiKey[]> {
  return tx.db
    .selectFrom('apiKeys')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where('revokedAt', 'is', null)
    .orderBy('seq')
    .forUpdate()
    .execute();
}

export async function revokeKey(tx: Tx, key: ApiKey): Promise<void> {
  await tx.db.updateTable('apiKeys').set({ revokedAt: tx.now }).where('id', '=', key.id).execute();
}
