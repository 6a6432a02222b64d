import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table accounts add sent_invitations_read_at timestamptz;

    create table inboxes (
      account_id uuid primary key references accounts on delete cascade,
      job_id uuid not null references jobs on delete cascade,
      polled_at timestamptz,
      sync_token text,
      baseline_at timestamptz,
      newest_at timestamptz,
      listings jsonb not null default '[]',
      listings_retry_at timestamptz,
      marks jsonb not null default '{}',
      errors jsonb not null default '{}'
    );

    create table conversations (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      account_id uuid not null references accounts on delete cascade,
      thread_id text not null,
      title text,
      is_group boolean not null,
      inmail boolean not null,
      sponsored boolean not null,
      archived boolean not null,
      can_reply boolean not null,
      unread_count integer not null,
      last_activity_at timestamptz not null,
      changes integer not null,
      changes_read integer not null default 0,
      sync_token text,
      read_through timestamptz,
      history_from timestamptz,
      history_down_to timestamptz,
      pages_job_id uuid,
      pages_read integer not null default 0,
      retry_at timestamptz,
      created_at timestamptz not null,
      unique (account_id, thread_id)
    );
    create index on conversations (tenant_id, last_activity_at, seq);
    create index on conversations (tenant_id, last_activity_at, seq) where unread_count > 0;
    create index on conversations (account_id, last_activity_at) where changes > changes_read;
    create index on conversations (account_id, last_activity_at) where history_from is not null;

    create table participants (
      conversation_id uuid not null references conversations on delete cascade,
      person_id uuid not null references people on delete cascade,
      primary key (person_id, conversation_id)
    );
    create index on participants (conversation_id);

    create table messages (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      conversation_id uuid not null references conversations on delete cascade,
      linkedin_id text,
      direction text not null,
      sender_id uuid references people on delete cascade,
      sent_at timestamptz not null,
      text text not null,
      subject text,
      form text not null,
      sponsored boolean not null,
      origin_token text,
      attachments jsonb not null,
      reactions jsonb not null,
      seen_at timestamptz,
      search_text text not null,
      unique (conversation_id, linkedin_id)
    );
    create index on messages (conversation_id, sent_at, seq);
    create index on messages (tenant_id, sent_at, seq);
    create index on messages (sender_id) where sender_id is not null;
    create index on messages using gin (search_text gin_trgm_ops);

    create table invitations (
      seq bigint generated always as identity,
      account_id uuid not null references accounts on delete cascade,
      person_id uuid not null references people on delete cascade,
      direction text not null,
      linkedin_id text,
      state text not null,
      note text,
      sent_at timestamptz not null,
      settled_at timestamptz,
      primary key (person_id, account_id, direction)
    );
    create index on invitations (account_id, direction) where state = 'pending';

    create table actions (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      account_id uuid not null references accounts on delete cascade,
      job_id uuid not null references jobs on delete cascade,
      type text not null,
      status text not null,
      person_id uuid references people on delete cascade,
      conversation_id uuid references conversations on delete cascade,
      text text,
      options jsonb not null,
      origin_token uuid not null unique,
      sends integer not null default 0,
      first_sent_at timestamptz,
      later_than timestamptz,
      looks boolean[] not null default '{}',
      looked_at timestamptz,
      result jsonb,
      error jsonb,
      ended_at timestamptz,
      created_at timestamptz not null
    );
    create index on actions (tenant_id, seq);
    create index on actions (tenant_id, seq) where status = 'unconfirmed';
    create index on actions (job_id);
    create index on actions (person_id);
    create index on actions (conversation_id);

    alter table events add person_id uuid references people on delete cascade;
    create index on events (person_id) where person_id is not null;

    alter table webhooks
      add account_id uuid references accounts on delete cascade,
      add format text not null default 'json',
      add sealed_old_secret text,
      add old_secret_until timestamptz,
      add failing_since timestamptz,
      add disabled_reason text;

    alter table deliveries add log jsonb not null default '[]', add next_attempt_at timestamptz;
    create index on deliveries (created_at) where status = 'pending';
  `.execute(db);
}
