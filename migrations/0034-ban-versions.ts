import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // The version is random and not a counter, because a rollback or a restore would give out the same number again.
  await sql`
    create table company_ban_versions (
      tenant_id uuid primary key references tenants on delete cascade,
      version uuid not null default gen_random_uuid()
    );
    comment on column company_ban_versions.version is
      'Triggers replace it whenever a company ban of the tenant changes, so that a process can cache the bans.';
    insert into company_ban_versions (tenant_id)
      select distinct tenant_id from do_not_contact where company_key is not null;

    create function renew_company_ban_version() returns trigger language plpgsql as $$
    begin
      insert into company_ban_versions (tenant_id)
        select id from tenants where id in (select tenant_id from changed where company_key is not null)
        on conflict (tenant_id) do update set version = excluded.version;
      return null;
    end $$;
    create trigger bans_inserted after insert on do_not_contact
      referencing new table as changed execute function renew_company_ban_version();
    create trigger bans_updated after update on do_not_contact
      referencing new table as changed execute function renew_company_ban_version();
    create trigger bans_deleted after delete on do_not_contact
      referencing old table as changed execute function renew_company_ban_version();

    create index on do_not_contact (tenant_id, created_at) where person_id is null;
    create index on do_not_contact (tenant_id, created_at) where person_id is not null;
  `.execute(db);
}
