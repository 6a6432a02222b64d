import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table actions add sent_as text;
    alter table outreaches add credits_spent integer not null default 0;

    create table attachments (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      name text not null,
      media_type text not null,
      size integer not null,
      bytes bytea not null,
      created_at timestamptz not null
    );
    create index on attachments (tenant_id, seq);
  `.execute(db);
}
