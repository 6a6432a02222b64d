import { sql } from 'kysely';
import { findAccount, lockAccountsOf } from '../accounts/store/accounts.js';
import { AndanteError } from '../errors.js';
import { cancelJobs } from '../jobs/ending.js';
import type { Tx } from '../store/store.js';
import { forgetSubject } from '../tenants/store/changes.js';
import { foldText } from '../text.js';
import { keepCountingPending } from './invitations.js';
import { fullName, type PersonRef } from './person.js';
import { markErased } from './store/erased.js';
import { scrubMentions } from './store/mentions.js';
import type { Person } from './store/people.js';
import { findByIds } from './store/people.js';

/** Ends and deletes their actions and leads, and the direct reads that asked for them or found them. */
async function dropOwnJobs(tx: Tx, { id, tenantId, publicId, memberId, salesNavId }: Person): Promise<void> {
  const { rows } = await sql<{ id: string }>`
    select job_id as id from actions where person_id = ${id} or (tenant_id = ${tenantId} and options->>'authorSlug' = ${publicId}) or conversation_id in (
      select id from conversations join participants on conversation_id = id where person_id = ${id} and not is_group)
    union select job_id from prospects where person_id = ${id} and job_id is not null
    union select id from jobs where tenant_id = ${tenantId} and kind in ('profile', 'posts', 'search') and (
      result::text like ${`%${id}%`} or coalesce(input#>>'{person,memberId}', input#>>'{person,publicId}', input#>>'{person,salesNavId}') = any(${[publicId, memberId, salesNavId]}))`.execute(
    tx.db,
  );
  const jobIds = rows.map((job) => job.id);
  await cancelJobs(tx, jobIds);
  tx.beforeCommit(async () => {
    await sql`delete from events where tenant_id = ${tenantId} and data->>'jobId' = any(${jobIds})`.execute(
      tx.db,
    );
    await sql`delete from jobs where id = any(${jobIds})`.execute(tx.db);
  });
}

/** Leaves only hashed markers of a person, who need not be stored at all. */
export async function erasePerson(tx: Tx, tenantId: string, person: Person | PersonRef): Promise<void> {
  const { publicId = null, memberId = null, salesNavId = null } = person;
  const accounts = await lockAccountsOf(tx, tenantId);
  const own = accounts.find(
    (account) => account.memberId === memberId || (publicId && account.publicId === publicId),
  );
  if (own)
    throw new AndanteError(
      'conflict',
      `This is the owner of the account "${own.userId}".`,
      `Delete the account first, with DELETE /api/accounts/${own.userId}.`,
    );
  await markErased(tx, tenantId, person);
  if (!('id' in person)) return;

  const { id } = person;
  await dropOwnJobs(tx, person);
  await keepCountingPending(tx, accounts, id);
  // Ending those jobs records events about the person, which are written last. So the rest comes after them.
  tx.beforeCommit(async () => {
    await sql`update conversations set has_erased = true where id in (select conversation_id from participants where person_id = ${id})`.execute(
      tx.db,
    );
    await sql`delete from conversations where not is_group and id in (select conversation_id from participants where person_id = ${id})`.execute(
      tx.db,
    );
    await sql`update lists set size = size - 1 where id in (select list_id from leads where person_id = ${id})`.execute(
      tx.db,
    );
    // What was spent on them stays spent.
    await sql`update ledger set key = md5(key) where account_id = any(${accounts.map((account) => account.id)}) and key like ${`%${id}%`}`.execute(
      tx.db,
    );
    await tx.db.deleteFrom('people').where('id', '=', id).execute();
    await forgetSubject(tx.db, id);
    const ids = [id, memberId, salesNavId, publicId, publicId && encodeURIComponent(publicId)].flatMap(
      (one) => one ?? [],
    );
    const name =
      person.firstName && person.lastName ? [fullName(person), fullName(person).split(',')[0] ?? ''] : [];
    await scrubMentions(tx, tenantId, ids, [...name, ...[...name, publicId ?? id].map(foldText)]);
  });
}

/** LinkedIn has shown these ids to be one person's, who was erased under some of them. */
export async function extendErasure(tx: Tx, tenantId: string, ids: PersonRef): Promise<void> {
  if (ids.memberId && (await findAccount(tx.db, tenantId, { memberId: ids.memberId }))) return;
  await markErased(tx, tenantId, ids);
  for (const person of await findByIds(tx.db, tenantId, [ids])) await erasePerson(tx, tenantId, person);
}
