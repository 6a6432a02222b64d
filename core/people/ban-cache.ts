import type { Db } from '../store/database.js';
import { type BanTest, banTest } from './company-bans.js';
import { findCompanyBans, findCompanyBanVersion } from './store/do-not-contact.js';

const MOST_TENANTS = 100;

/** In the order of their last use. */
const byTenant = new Map<string, { version: string; isBanned: BanTest }>();

/**
 * Returns the test for all of a tenant's company bans, or nothing if it never had one. The bans are read again only when their
 * version has changed. That is checked on every call, so a new ban holds at once in every process.
 */
export async function companyBanTestOf(db: Db, tenantId: string): Promise<BanTest | undefined> {
  const version = await findCompanyBanVersion(db, tenantId);
  if (!version) return undefined;
  const cached = byTenant.get(tenantId);
  const isBanned =
    cached?.version === version ? cached.isBanned : banTest(await findCompanyBans(db, tenantId));
  byTenant.delete(tenantId);
  byTenant.set(tenantId, { version, isBanned });
  const [leastRecent] = byTenant.keys();
  if (leastRecent && byTenant.size > MOST_TENANTS) byTenant.delete(leastRecent);
  return isBanned;
}
