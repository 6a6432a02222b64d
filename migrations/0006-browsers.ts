import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table accounts add transport text not null default 'direct', add relay_socket_id uuid;

    create table browsers (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      user_id text not null,
      transport text,
      code_hash text unique,
      code_expires_at timestamptz,
      token_hash text unique,
      paired_at timestamptz,
      seen_at timestamptz,
      created_at timestamptz not null,
      unique (tenant_id, user_id)
    );

    create table relayed_requests (
      id uuid primary key,
      socket_id uuid not null,
      sealed_request text not null,
      taken boolean not null default false,
      sealed_answer text,
      created_at timestamptz not null
    );
  `.execute(db);
}
