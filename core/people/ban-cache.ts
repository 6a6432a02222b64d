import { LRUCache } from 'lru-cache';
import type { Db } from '../store/database.js';
import { type BanTest, banTest } from './company-bans.js';
import { findCompanyBans, findCompanyBanVersion } from './store/do-not-contact.js';

const byTenant = new LRUCache<string, { version: string; isBanned: BanTest }>({ max: 100 });

/**
 * Returns the test for all of a tenant's company bans, or nothing if it never had one. The bans are read again only when their
 * version has changed. That is checked on every call, so a new ban holds at once in every process.
 */
export async function companyBanTestOf(db: Db, tenantId: string): Promise<BanTest | undefined> {
  const version = await findCompanyBanVersion(db, tenantId);
  if (!version) return undefined;
  const cached = byTenant.get(tenantId);
  if (cached?.version === version) return cached.isBanned;
  const isBanned = banTest(await findCompanyBans(db, tenantId));
  byTenant.set(tenantId, { version, isBanned });
  return isBanned;
}
