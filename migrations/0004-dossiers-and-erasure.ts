import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table dossiers (
      job_id uuid primary key references jobs on delete cascade,
      tenant_id uuid not null references tenants on delete cascade,
      company_id text,
      previous_id uuid references dossiers on delete set null,
      findings jsonb not null
    );
    create index on dossiers (tenant_id, company_id);
    create index on dossiers (previous_id);

    create table dossier_people (
      seq bigint generated always as identity,
      dossier_id uuid not null references dossiers on delete cascade,
      person_id uuid not null references people on delete cascade,
      title text,
      location text,
      degree smallint,
      seniority text not null,
      job_function text not null,
      standing text not null,
      looked_up boolean not null default false,
      primary key (person_id, dossier_id)
    );
    create index on dossier_people (dossier_id, seq);

    create table dossier_schedules (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      account_id uuid not null references accounts on delete cascade,
      every text not null,
      input jsonb not null,
      last_job_id uuid references jobs on delete set null,
      created_at timestamptz not null
    );

    create table acquaintances (
      seq bigint generated always as identity,
      job_id uuid not null references jobs on delete cascade,
      person_id uuid not null references people on delete cascade,
      through_id uuid references people on delete cascade
    );
    create index on acquaintances (job_id, seq);
    create index on acquaintances (person_id);
    create index on acquaintances (through_id);

    alter table tenants add retention_days integer;

    create table erased (
      tenant_id uuid not null references tenants on delete cascade,
      hash text not null,
      primary key (tenant_id, hash)
    );

    create table contact_marks (
      person_id uuid not null references people on delete cascade,
      kind text not null,
      at timestamptz not null,
      primary key (person_id, kind)
    );
  `.execute(db);
}
