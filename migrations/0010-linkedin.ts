import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table accounts add operations jsonb not null default '{}', add ids_version integer not null default 0;
    alter table jobs add awaited_operation text, add fills_list_id uuid references lists on delete set null;
    create index on jobs (fills_list_id) where fills_list_id is not null;
    alter table crawls drop geo_id, add findings jsonb not null default '{}';

    create table learnt_ids (
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      name text not null,
      id text not null,
      state text not null,
      misses integer not null default 0,
      source text not null,
      learnt_at timestamptz not null,
      primary key (tenant_id, name, id)
    );

    create table unread_answers (
      account_id uuid not null references accounts on delete cascade,
      operation text not null,
      strategy text not null,
      status integer not null,
      error text not null,
      shape json,
      seen_at timestamptz not null,
      primary key (account_id, operation, strategy)
    );
  `.execute(db);
}
