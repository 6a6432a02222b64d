import { type Selectable, type SqlBool, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { isAttachmentInReach, type Reach } from '../../tenants/store/reach.js';

type Row = Selectable<Tables['attachments']>;
/** It never changes, so an approval of its id is one of its bytes. */
export type StoredAttachment = Omit<Row, 'bytes' | 'accountIds'>;

const COLUMNS = ['id', 'seq', 'tenantId', 'name', 'mediaType', 'size', 'createdAt'] as const;

/** Whether an action or a campaign may yet send it. A completed campaign may, while it has a lead that can be resumed. */
export const IS_NEEDED = sql<SqlBool>`(
  exists (select from actions where tenant_id = attachments.tenant_id and ended_at is null and options->'attachmentIds' ? attachments.id::text)
  or exists (select from jobs where tenant_id = attachments.tenant_id and kind = 'outreach' and status not in ('cancelled', 'failed')
    and strpos(input->>'steps', attachments.id::text) > 0
    and (status <> 'completed' or exists (
      select from campaign_leads where campaign_id = jobs.id and step_id is not null and campaign_leads.status not in ('completed', 'not_accepted')))))`;

export async function insertAttachment(tx: Tx, file: Omit<Row, 'seq' | 'size' | 'createdAt'>): Promise<void> {
  await tx.db
    .insertInto('attachments')
    .values({ ...file, size: file.bytes.length, createdAt: tx.now })
    .execute();
}

export async function findAttachments(
  db: Db,
  tenantId: string,
  ids: readonly string[],
): Promise<StoredAttachment[]> {
  if (ids.length === 0) return [];
  return db
    .selectFrom('attachments')
    .select(COLUMNS)
    .where('tenantId', '=', tenantId)
    .where('id', 'in', ids)
    .execute();
}

/** Sorted, so that the order of the files does not matter. A file that is not stored is given by its id. */
export async function findContentDigests(
  db: Db,
  tenantId: string,
  ids: readonly string[],
): Promise<string[]> {
  if (ids.length === 0) return [];
  const { rows } = await sql<{ digest: string }>`
    select coalesce(encode(sha256(bytes), 'hex'), wanted.id::text) as digest
    from unnest(${ids}::uuid[]) as wanted(id)
    left join attachments on attachments.id = wanted.id and tenant_id = ${tenantId}
    order by 1`.execute(db);
  return rows.map(({ digest }) => digest);
}

/** Gives each file an id that is made from its bytes, in the form of a UUID. Without `ids`, it reads all of the tenant's files. */
export async function findContentIds(
  db: Db,
  tenantId: string,
  ids?: readonly string[],
): Promise<{ id: string; name: string; contentId: string }[]> {
  if (ids?.length === 0) return [];
  const { rows } = await sql<{ id: string; name: string; contentId: string }>`
    select id, name,
      overlay(overlay(left(encode(sha256(bytes), 'hex'), 32) placing '8' from 13) placing '8' from 17)::uuid as content_id
    from attachments
    where tenant_id = ${tenantId} and ${ids ? sql`id = any(${ids})` : sql`true`}
    order by seq`.execute(db);
  return rows;
}

export function findAttachmentWithBytes(
  db: Db,
  by: { tenantId: string; id: string },
): Promise<Row | undefined> {
  return db
    .selectFrom('attachments')
    .selectAll()
    .where((where) => where.and(by))
    .executeTakeFirst();
}

export function listAttachments(db: Db, reach: Reach, page: PageQuery): Promise<Page<StoredAttachment>> {
  const query = db
    .selectFrom('attachments')
    .select(COLUMNS)
    .where('tenantId', '=', reach.tenantId)
    .where(isAttachmentInReach(reach));
  return readPage(query, page, { order: 'desc' });
}

export async function storedBytesOf(db: Db, tenantId: string): Promise<number> {
  const { rows } = await sql<{ size: number }>`
    select coalesce(sum(size), 0)::float8 as size from attachments where tenant_id = ${tenantId}`.execute(db);
  return rows[0]?.size ?? 0;
}

/** False if it is still needed. */
export async function deleteAttachment(db: Db, id: string): Promise<boolean> {
  const { rows } =
    await sql`delete from attachments where id = ${id} and not ${IS_NEEDED} returning id`.execute(db);
  return rows.length > 0;
}
