import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table list_rows add was_found boolean not null default false;
    comment on column list_rows.was_found is 'A source, a crawl or a watch added the row, and not a user.';

    create table list_removals (
      list_id uuid not null references lists on delete cascade,
      person_id uuid not null references people on delete cascade,
      member_number bigint,
      last_seq bigint not null,
      primary key (list_id, person_id)
    );
    create index on list_removals (person_id);
    create index on list_removals (list_id, member_number);
    comment on column list_removals.member_number is
      'The number in both their member id and their Sales Navigator id, so that either id is recognised.';
    comment on column list_removals.last_seq is 'The rows of the list with a higher seq were added after the removal.';

    create table source_people (
      seq bigint generated always as identity,
      job_id uuid not null references jobs on delete cascade,
      person_id uuid references people on delete cascade,
      outcome text not null,
      facts jsonb,
      unique (job_id, person_id)
    );
    create index on source_people (person_id);
    create index on source_people (job_id, seq) where outcome = 'unread';
    comment on column source_people.person_id is 'Null for someone who was erased before the source met them.';
    comment on column source_people.facts is 'The row that they get if their profile matches. Null if no profile had to be read.';

    create table source_marks (
      list_id uuid not null references lists on delete cascade,
      key text not null,
      total integer,
      read_at timestamptz not null,
      primary key (list_id, key)
    );
    comment on column source_marks.key is 'A digest of what was read to its end: the account, the query and the rules.';
    comment on column source_marks.total is 'How many results LinkedIn counted at the last look.';

    alter table profiles add known_jobs jsonb;
    comment on column profiles.known_jobs is
      'What the next read is compared with to find a job change. Null until the profile has been read twice.';

    create table job_changes (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      person_id uuid not null references people on delete cascade,
      before jsonb not null,
      after jsonb not null,
      noticed_at timestamptz not null,
      list_ids uuid[] not null default '{}'
    );
    create index on job_changes (person_id);
    create index on job_changes (tenant_id, seq);
    comment on column job_changes.list_ids is 'The lists of changed jobs that a watch has already put this change on.';

    -- A lead whose row is gone from a list that still exists was removed by a user.
    insert into list_removals (list_id, person_id, last_seq)
    select list_id, person_id, coalesce((select max(seq) from list_rows where list_id = known.list_id), 0)
    from (
      select list_id, person_id from campaign_leads join outreaches on outreaches.job_id = campaign_id
      union
      select list_id, person_id from crawl_entries join crawls using (job_id) where lead
    ) known
    join lists on lists.id = list_id and deleted_at is null and is_edited
    where not exists (select from list_rows where list_id = known.list_id and person_id = known.person_id);

    insert into source_people (job_id, person_id, outcome)
    select jobs.id, person_id, 'added'
    from jobs join lists on source_job_id = jobs.id join list_rows on list_id = lists.id
    where status in ('running', 'paused')
      and kind in ('people_search', 'sales_search', 'post_responders', 'employees', 'connection_map');
  `.execute(db);
}
