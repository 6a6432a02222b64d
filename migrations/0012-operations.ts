import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table hook_turns (
      url_hash text primary key,
      free_at timestamptz not null,
      booked_until timestamptz not null
    );

    -- Unlogged: a crash only begins each key's minute again.
    create unlogged table key_rates (
      key_id uuid primary key,
      ends_at timestamptz not null,
      taken integer not null
    );

    alter table inboxes add stirred_at timestamptz;

    -- Null, so that tenants which exist keep all that they have.
    alter table tenants add bookkeeping_days integer;
    create index on events (tenant_id, created_at);
  `.execute(db);
}
