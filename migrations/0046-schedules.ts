import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table schedules (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      account_id uuid references accounts on delete set null,
      temporal_id text not null unique,
      name text not null,
      type text not null,
      every text not null,
      settings jsonb not null,
      fills_list_id uuid references lists on delete set null,
      reads_list_id uuid references lists on delete set null,
      needs_approval boolean not null default false,
      pause_reason text,
      pause_message text,
      status_sent_at timestamptz,
      counts_from timestamptz not null,
      settled_through timestamptz not null,
      skipped_at timestamptz,
      created_at timestamptz not null
    );
    create index on schedules (tenant_id, seq);
    create index on schedules (account_id);
    create index on schedules (fills_list_id);
    create index on schedules (reads_list_id);

    alter table jobs add schedule_id uuid;
    create index on jobs (schedule_id, created_at) where schedule_id is not null;

    insert into schedules (
      id, tenant_id, account_id, temporal_id, name, type, every, settings,
      pause_reason, status_sent_at, counts_from, settled_through, created_at)
    select
      old.id, old.tenant_id, old.account_id, 'dossier-refresh-' || old.id, 'Scheduled dossier', 'dossier', every,
      old.input || jsonb_build_object('company', coalesce(
        old.input#>>'{company,companyName}',
        'https://www.linkedin.com/company/' || coalesce(old.input#>>'{company,companySlug}', old.input#>>'{company,companyId}'))),
      case when is_paused then 'paused' end,
      old.created_at, old.created_at, greatest(old.created_at, jobs.created_at), old.created_at
    from dossier_schedules old left join jobs on jobs.id = last_job_id
    order by old.seq;

    update jobs set schedule_id = old.id from dossier_schedules old where jobs.id = last_job_id;
    drop table dossier_schedules;

    update outbox set command = jsonb_build_object('type', 'schedule', 'workflowId', command->'workflowId')
    where command->>'type' in ('schedule', 'unschedule');

    comment on column schedules.account_id is 'Null once the account has been deleted.';
    comment on column schedules.temporal_id is 'The id of its Temporal Schedule.';
    comment on column schedules.settings is 'The body of the request that each run makes.';
    comment on column schedules.needs_approval is 'A key that may have nothing sent without approval made, changed or resumed it.';
    comment on column schedules.pause_reason is 'Null while it is active.';
    comment on column schedules.pause_message is 'Why it paused itself, and what the owner can do.';
    comment on column schedules.status_sent_at is 'When Temporal was told of its last pause or resume. Null until then.';
    comment on column schedules.counts_from is 'Runs are due at whole intervals after this time.';
    comment on column schedules.settled_through is 'No run that was due up to this time is still owed.';
    comment on column schedules.skipped_at is 'When a run was last skipped, unless another has started since.';
    comment on column jobs.schedule_id is 'The schedule that started it, which may since have been deleted. The jobs of one run share their created_at.';
  `.execute(db);
}
