import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table lists add fields text[] not null default '{}', add source_job_id uuid references jobs on delete set null;
    create index on lists (source_job_id);
    alter table leads add first_name text, add last_name text, add details jsonb not null default '{}';

    alter table jobs add campaign_id uuid references jobs on delete cascade, add state jsonb;
    create index on jobs (campaign_id, status) where campaign_id is not null;

    alter table actions add step_id text, add variant text;
    create index on actions (tenant_id, seq) where status = 'awaiting_approval';

    create table do_not_contact (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      person_id uuid unique references people on delete cascade,
      company text,
      company_key text,
      note text,
      created_at timestamptz not null,
      unique (tenant_id, company_key)
    );
    create index on do_not_contact (tenant_id, seq);

    create table outreaches (
      job_id uuid primary key references jobs on delete cascade,
      list_id uuid not null references lists,
      sender_ids uuid[] not null,
      admitted integer not null default 0,
      admitted_through bigint not null default 0,
      judged_from timestamptz not null,
      forecast_at timestamptz
    );
    create index on outreaches (list_id);

    create table prospects (
      id uuid primary key,
      seq bigint generated always as identity,
      campaign_id uuid not null references outreaches on delete cascade,
      person_id uuid not null references people on delete cascade,
      account_id uuid references accounts on delete cascade,
      job_id uuid unique references jobs on delete set null,
      status text not null,
      reason text,
      message text,
      started boolean not null default false,
      at_gate boolean not null,
      profile_read boolean not null default false,
      lead jsonb not null,
      lead_seq bigint not null,
      step_id text,
      step_since timestamptz not null,
      action_id uuid,
      contacted_at timestamptz,
      invited_at timestamptz,
      invitation text,
      accepted_at timestamptz,
      replied_at timestamptz,
      timeline jsonb not null default '[]',
      ended_at timestamptz,
      created_at timestamptz not null
    );
    create index on prospects (campaign_id, seq);
    create index on prospects (person_id);
    create index on prospects (campaign_id, account_id) where ended_at is null;
    create index on prospects (campaign_id, invited_at) where invited_at is not null;
  `.execute(db);
}
