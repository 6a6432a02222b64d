import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table accounts add paused boolean not null default false;

    alter table api_keys add account_ids uuid[];
    alter table actions add created_by text, add decided_by text;

    create table changes (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      key_id uuid not null,
      made_by text not null,
      operation text not null,
      about uuid,
      fields text[] not null,
      created_at timestamptz not null
    );
    create index on changes (tenant_id, seq);
    create index on changes (about, seq);
  `.execute(db);
}
