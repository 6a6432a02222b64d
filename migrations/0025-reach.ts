import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // The log of changes tells which key stored a file or imported rows. Where it does not, null leaves them to keys with all accounts.
  await sql`
    alter table attachments add account_ids uuid[];
    update attachments set account_ids = api_keys.account_ids
    from changes join api_keys on api_keys.id = key_id
    where about = attachments.id and operation = 'storeAttachment';

    alter table lists add account_ids uuid[];
    with importers as (
      select coalesce(outreaches.list_id, about) as list_id, operation in ('importList', 'listFromDossier') as is_maker,
        api_keys.account_ids
      from changes left join api_keys on api_keys.id = key_id left join outreaches on outreaches.job_id = about
      where operation in ('importList', 'listFromDossier', 'addLeads', 'addCampaignLeads')
      union all
      select lists.id, true, array[account_id] from lists join jobs on jobs.id = source_job_id),
    known as (
      select list_id, array_agg(distinct account_id) as account_ids
      from importers left join unnest(account_ids) as account_id on true
      group by list_id having bool_or(is_maker) and bool_and(account_id is not null))
    update lists set account_ids = known.account_ids from known where list_id = lists.id;
  `.execute(db);

  // Any of a tenant's keys may have sent a stored idempotency key. So each keeps it, unless what it made is another account's.
  await sql`
    alter table idempotency_keys add reach text not null default '', drop constraint idempotency_keys_pkey;
    alter table idempotency_keys add primary key (scope, key, reach), alter reach drop default;

    insert into idempotency_keys (scope, key, reach, fingerprint, resource_id, created_at)
    select scope, key, limited_reach, fingerprint, resource_id, created_at
    from idempotency_keys join (
      select distinct tenant_id, account_ids, encode(sha256(convert_to(
        (select string_agg(id, ' ' order by id collate "C") from (select distinct unnest(account_ids)::text as id) ids), 'UTF8')), 'hex') as limited_reach
      from api_keys where account_ids is not null) limited on tenant_id::text = scope
    where not exists (select from jobs where id = resource_id and not coalesce(account_id = any(limited.account_ids), false))
      and not exists (select from dossier_schedules where id = resource_id and account_id <> all(limited.account_ids))
      and not exists (select from attachments where id = resource_id and not coalesce(attachments.account_ids <@ limited.account_ids, false))
    on conflict do nothing;
  `.execute(db);

  // A dossier that was compared with another account's is now compared with its own account's, and loses the leaders that it carried over.
  await sql`
    with relinked as (
      update dossiers set previous_id = (
        select earlier.job_id from dossiers earlier join jobs on jobs.id = earlier.job_id
        where earlier.tenant_id = dossiers.tenant_id and earlier.company_id = dossiers.company_id
          and jobs.account_id = own.account_id and jobs.status = 'completed' and jobs.seq < own.seq
        order by jobs.seq desc limit 1)
      from jobs own, jobs previous
      where own.id = dossiers.job_id and previous.id = dossiers.previous_id and previous.account_id <> own.account_id
      returning job_id, previous_id)
    delete from dossier_people carried using relinked
    where dossier_id = relinked.job_id and standing <> 'seen'
      and not exists (select from dossier_people where dossier_id = relinked.previous_id and person_id = carried.person_id);
  `.execute(db);
}
