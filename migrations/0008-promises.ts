import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table accounts add member_key text, add pending_to_erased integer not null default 0;
    update accounts set member_key = encode(sha256(convert_to(sandbox::text || ' ' || member_id, 'UTF8')), 'hex')
      from tenants where tenants.id = tenant_id;
    alter table accounts alter member_key set not null;
    create index on accounts (member_key);

    alter table ledger drop constraint ledger_account_id_fkey, add member_key text, add counts_until timestamptz;
    update ledger set member_key = accounts.member_key, counts_until = case
        when exists (select from pg_timezone_names where name = time_zone)
        then (date_trunc('day', at at time zone time_zone) + interval '1 day') at time zone time_zone else at end
      from accounts where accounts.id = account_id;
    alter table ledger alter member_key set not null, alter counts_until set not null;
    drop index ledger_account_id_budget_at_idx;
    create index on ledger (member_key, budget, at);

    create table departed_members (
      member_key text primary key,
      rhythm jsonb not null,
      rests jsonb not null,
      last_action_at timestamptz,
      departed_at timestamptz not null
    );

    alter table tenants add writes_held boolean not null default false;

    alter table do_not_contact add needs_lookup boolean not null default false, add resolved_to jsonb;
    update do_not_contact set needs_lookup = company ~* 'linkedin\\.com|^urn:' or company ~ '^[a-z0-9]+(-[a-z0-9]+)*$' where company is not null;
    update do_not_contact set needs_lookup = true where person_id in (select id from people where member_id is null and public_id is null);
    create index on do_not_contact (tenant_id, seq) where needs_lookup;

    create table pending_erasures (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      sealed_person text not null,
      created_at timestamptz not null
    );
    create index on pending_erasures (tenant_id, seq);

    alter table conversations add has_erased boolean not null default false;
    alter table messages add automatic boolean not null default false, add away_through text, add reacted_at timestamptz;
    alter table invitations add was_listed boolean not null default false;
    alter table actions drop constraint actions_origin_token_key;

    alter table outreaches add connections_read jsonb not null default '{}';
    alter table prospects add looked_at timestamptz;
    update prospects set contacted_at = null
      where contacted_at is not null and invited_at is null and replied_at is null and not exists (
        select from actions join jobs on jobs.id = actions.job_id
        where actions.person_id = prospects.person_id and jobs.campaign_id = prospects.campaign_id
          and (sends > 0 or actions.status = 'completed' and type <> 'visit'));
  `.execute(db);
}
