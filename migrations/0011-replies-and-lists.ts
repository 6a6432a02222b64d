import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table people add tags jsonb not null default '[]', add note text, add outcome text, add outcome_at timestamptz;
    create index on people (tenant_id, seq) where tags <> '[]';
    create index on people (tenant_id, outcome, seq) where outcome is not null;

    alter table conversations add dismissed_through timestamptz;

    create table saved_replies (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      name text not null,
      text text not null,
      created_at timestamptz not null
    );
    create index on saved_replies (tenant_id, seq);

    alter table lists add deleted_at timestamptz;

    create index on prospects (campaign_id) where status = 'held';
  `.execute(db);
}
