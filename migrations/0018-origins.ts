import { type Kysely, sql } from 'kysely';

/** Any use of Andante writes to at least one of these. */
const BUSY_TABLES = ['tenants', 'api_keys', 'accounts', 'jobs', 'ledger', 'events'];

export async function up(db: Kysely<unknown>): Promise<void> {
  // The function runs as its owner, so that it gives every role the same value. It leaves out what a hosted
  // server does not reveal. A promoted server names its new timeline in the recovery record until its next checkpoint.
  await sql`
    create function database_fingerprint() returns text
    language plpgsql stable security definer set search_path = pg_catalog, pg_temp as $$
    declare
      parts bigint[] := array(select oid::bigint from pg_database where datname = current_database());
    begin
      parts := parts || (pg_control_system()).system_identifier;
      parts := parts || greatest(
        (pg_control_checkpoint()).timeline_id, (pg_control_recovery()).min_recovery_end_timeline)::bigint;
      parts := parts || extract(epoch from (pg_stat_file('PG_VERSION')).change)::bigint;
      return parts::text;
    exception when insufficient_privilege or feature_not_supported then
      return parts::text;
    end $$;

    create table origins (
      tenant_id uuid primary key references tenants on delete cascade,
      fingerprint text not null default database_fingerprint(),
      written_in xid not null default pg_current_xact_id()::xid
    );
  `.execute(db);

  // A restore loads a table's rows before it makes the primary key. So if no row is younger than its table's key,
  // apart from those that these migrations wrote, this is a dump that was just restored, and its tenants get no origin.
  const youngerRows = BUSY_TABLES.map(
    (table) => sql`
      select from ${sql.table(table)} stored, pg_constraint primary_key
      where primary_key.conrelid = ${sql.lit(table)}::regclass and primary_key.contype = 'p'
        and age(stored.xmin) < age(primary_key.xmin)
        and not stored.xmin = pg_current_xact_id()::xid`,
  );
  await sql`
    insert into origins (tenant_id)
    select id from tenants where exists (${sql.join(youngerRows, sql` union all `)});

    alter table tenants add restored_at timestamptz;

    alter table webhooks alter sealed_url drop not null;
  `.execute(db);
}
