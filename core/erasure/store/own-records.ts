import { type RawBuilder, sql } from 'kysely';
import { IS_NEEDED } from '../../attachments/store/attachments.js';
import type { PersonRef } from '../../people/person.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';

/** A person who is being erased, with all their stored rows. Rows that nothing has yet shown to be one person's can be several. */
export interface Subject extends PersonRef {
  tenantId: string;
  personIds: readonly string[];
}

const directConversationsOf = ({ personIds }: Subject): RawBuilder<unknown> => sql`
  array(
    select conversation_id from participants
    where person_id = any(${personIds}) and not (select is_group from conversations where id = conversation_id))`;

/** The jobs of their leads, of the actions on them or their posts, and of the reads of their profile. */
export async function findOwnJobs(db: Db, subject: Subject): Promise<string[]> {
  const { tenantId, personIds, publicId = null, memberId = null, salesNavId = null } = subject;
  const { rows } = await sql<{ id: string }>`
    select job_id as id from actions
    where person_id = any(${personIds}) or conversation_id = any(${directConversationsOf(subject)})
    union
    select job_id from actions
    where tenant_id = ${tenantId} and options->>'authorSlug' = ${publicId} and person_id is null and not options ? 'author'
    union
    select job_id from campaign_leads where person_id = any(${personIds}) and job_id is not null
    union
    select id from jobs
    where tenant_id = ${tenantId} and kind in ('profile', 'posts') and coalesce(
      result->>'personId' = any(${personIds}),
      input#>>'{person,memberId}' = ${memberId}, input#>>'{person,publicId}' = ${publicId}, input#>>'{person,salesNavId}' = ${salesNavId})
  `.execute(db);
  return rows.map(({ id }) => id);
}

/** Deletes jobs with their actions and events, and the files that went with those actions and with no others. */
export async function deleteOwnJobs(tx: Tx, tenantId: string, jobIds: readonly string[]): Promise<void> {
  await sql`
    delete from attachments
    where tenant_id = ${tenantId} and not ${IS_NEEDED}
      and id::text in (select jsonb_array_elements_text(options->'attachmentIds') from actions where job_id = any(${jobIds}))
      and not exists (
        select from actions
        where tenant_id = ${tenantId} and job_id <> all(${jobIds}) and options->'attachmentIds' ? attachments.id::text)
  `.execute(tx.db);
  await sql`delete from events where tenant_id = ${tenantId} and data->>'jobId' = any(${jobIds})`.execute(
    tx.db,
  );
  await sql`delete from jobs where id = any(${jobIds})`.execute(tx.db);
}

/** A digest keeps the id that a person had when it was sent, which a merge may have replaced since. */
async function deleteDigestsNaming(
  tx: Tx,
  { tenantId, personIds, memberId, publicId }: Subject,
): Promise<void> {
  const ids = [...personIds, memberId, publicId].flatMap((id) => id ?? []);
  await sql`
    delete from events
    where tenant_id = ${tenantId} and type = 'daily_digest'
      and jsonb_path_query_array(data, '$.*.latest[*].person.*') ?| ${ids}::text[]`.execute(tx.db);
}

/** Their groups stay, and are closed to further messages. */
export async function deleteOwnConversations(tx: Tx, subject: Subject): Promise<void> {
  const { tenantId, personIds } = subject;
  await sql`
    delete from events
    where tenant_id = ${tenantId} and data->>'conversationId' = any(${directConversationsOf(subject)}::text[])
  `.execute(tx.db);
  await deleteDigestsNaming(tx, subject);
  await sql`delete from conversations where id = any(${directConversationsOf(subject)})`.execute(tx.db);
  await sql`
    update conversations set has_erased = true
    where id = any(array(select conversation_id from participants where person_id = any(${personIds})))
  `.execute(tx.db);
}

/** Gives the crawls that had yet to visit the person as a seed, or to list that seed's connections. */
export async function leaveCrawls(tx: Tx, personId: string): Promise<string[]> {
  const { rows } = await sql<{ jobId: string }>`
    with entries as (delete from crawl_entries where person_id = ${personId} returning *),
    counted as (
      update crawls set counts = jsonb_set(counts, '{queued}', to_jsonb(greatest(0, (counts->>'queued')::integer - 1)))
      where job_id = any(array(select job_id from entries where state = 'queued')))
    select job_id from entries where source = 'seed' and (state = 'queued' or connections_start is not null)
  `.execute(tx.db);
  return rows.map(({ jobId }) => jobId);
}

export function findListRows(db: Db, personId: string): Promise<{ listId: string; seq: number }[]> {
  return db.selectFrom('listRows').select(['listId', 'seq']).where('personId', '=', personId).execute();
}

/** The foreign keys take all that points at the person with them. What was spent on them stays spent, under no id. */
export async function deletePerson(tx: Tx, accountIds: readonly string[], personId: string): Promise<void> {
  await sql`
    update ledger set key = md5(key)
    where account_id = any(${accountIds}) and strpos(key, ${personId}) > 0`.execute(tx.db);
  await tx.db.deleteFrom('people').where('id', '=', personId).execute();
}
