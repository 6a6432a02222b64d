import { type Selectable, sql } from 'kysely';
import type { Job } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import { takeLock } from '../../store/locks.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type CampaignKey = Selectable<Tables['campaignKeys']>;

/** For a query on `jobs`. Every campaign answers to this key until it has its own, so an export stores nothing. */
const DERIVED_KEY = sql<string>`jobs.kind || '-' || left(md5(jobs.id::text), 12)`;
const HAS_NO_OWN_KEY = sql<boolean>`not exists (select from campaign_keys where job_id = jobs.id)`;

export function newCampaignKey(tenantId: string, key: string, jobId: string): CampaignKey {
  return { tenantId, key, jobId, stepNames: [], stepIds: [], fileDigest: null, rowDigests: [] };
}

/** Also locks a key that is still free, so two requests cannot both create its campaign. */
export async function lockCampaignKey(
  tx: Tx,
  tenantId: string,
  key: string,
): Promise<CampaignKey | undefined> {
  await takeLock(tx, 'campaign key', tenantId, key);
  const stored = await tx.db
    .selectFrom('campaignKeys')
    .selectAll()
    .where((where) => where.and({ tenantId, key }))
    .executeTakeFirst();
  if (stored) return stored;
  const job = await tx.db
    .selectFrom('jobs')
    .select('id')
    .where('tenantId', '=', tenantId)
    .where('kind', 'in', ['crawl', 'outreach'])
    .where(DERIVED_KEY, '=', key)
    .where(HAS_NO_OWN_KEY)
    .executeTakeFirst();
  return job && newCampaignKey(tenantId, key, job.id);
}

export async function getKeyOfCampaign(db: Db, { id, tenantId }: Job): Promise<CampaignKey> {
  const stored = await db.selectFrom('campaignKeys').selectAll().where('jobId', '=', id).executeTakeFirst();
  if (stored) return stored;
  const { key } = await db
    .selectFrom('jobs')
    .select(DERIVED_KEY.as('key'))
    .where('id', '=', id)
    .executeTakeFirstOrThrow();
  return newCampaignKey(tenantId, key, id);
}

export async function saveCampaignKey(tx: Tx, { tenantId, key, ...columns }: CampaignKey): Promise<void> {
  await tx.db
    .insertInto('campaignKeys')
    .values({ tenantId, key, ...columns })
    .onConflict((conflict) => conflict.columns(['tenantId', 'key']).doUpdateSet(columns))
    .execute();
}

export async function freeKeyOfCampaign(tx: Tx, jobId: string): Promise<void> {
  await tx.db.deleteFrom('campaignKeys').where('jobId', '=', jobId).execute();
}

/** The outreach campaigns with this name that have started and not ended. */
export function findNamesakes(
  db: Db,
  tenantId: string,
  name: string,
): Promise<{ id: string; ownKey: string | null; derivedKey: string }[]> {
  return db
    .selectFrom('jobs')
    .leftJoin('campaignKeys', 'campaignKeys.jobId', 'jobs.id')
    .select(['jobs.id', 'campaignKeys.key as ownKey', DERIVED_KEY.as('derivedKey')])
    .where('jobs.tenantId', '=', tenantId)
    .where('kind', '=', 'outreach')
    .where('status', 'in', ['running', 'paused'])
    .where('name', '=', name)
    .execute();
}
