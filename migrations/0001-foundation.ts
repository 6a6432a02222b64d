import { type Kysely, sql } from 'kysely';

// No column defaults to now(): every time comes from the application's clock.
// `seq` orders a table for paging, since its ids are random.
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create extension if not exists pg_trgm;

    create table tenants (
      id uuid primary key,
      seq bigint generated always as identity,
      name text not null,
      sandbox boolean not null,
      created_at timestamptz not null
    );

    create table api_keys (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      name text not null,
      prefix text not null,
      hash text not null unique,
      created_at timestamptz not null,
      revoked_at timestamptz
    );
    create index on api_keys (tenant_id, seq);

    create table idempotency_keys (
      scope text not null,
      key text not null,
      fingerprint text not null,
      resource_id uuid not null,
      created_at timestamptz not null,
      primary key (scope, key)
    );

    create table accounts (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      user_id text not null,
      member_id text not null,
      public_id text,
      name text not null,
      premium boolean not null,
      state text not null,
      session_error text,
      session_version integer not null default 1,
      sealed_cookies text not null,
      sealed_proxy_url text,
      user_agent text,
      time_zone text not null,
      pace jsonb not null,
      rhythm jsonb not null,
      bookings jsonb not null default '[]',
      rests jsonb not null default '{}',
      throttle_streak integer not null default 0,
      pending_invitations integer not null default 0,
      busy_job_id uuid,
      busy_until timestamptz,
      last_action_at timestamptz,
      requests_day timestamptz,
      requests_count integer not null default 0,
      connected_at timestamptz not null,
      created_at timestamptz not null,
      unique (tenant_id, user_id),
      unique (tenant_id, member_id)
    );

    create table jobs (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      account_id uuid references accounts on delete cascade,
      kind text not null,
      name text,
      workflow_id text not null,
      status text not null,
      input jsonb not null,
      sealed_input text,
      announce boolean not null,
      done integer not null default 0,
      total integer not null,
      waiting jsonb,
      eta timestamptz,
      result jsonb,
      error jsonb,
      failures integer not null default 0,
      retry_at timestamptz,
      turn_token uuid,
      turn_until timestamptz,
      last_turn_at timestamptz,
      status_changed_at timestamptz not null,
      created_at timestamptz not null
    );
    create index on jobs (tenant_id, seq);
    create index on jobs (tenant_id, kind, seq);
    create index on jobs (account_id, kind) where status in ('running', 'paused');

    create table ledger (
      account_id uuid not null references accounts on delete cascade,
      key text not null,
      budget text not null,
      campaign_id uuid,
      at timestamptz not null,
      primary key (account_id, key)
    );
    create index on ledger (account_id, budget, at);

    create table outbox (
      seq bigint generated always as identity primary key,
      command jsonb not null
    );

    create table people (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      public_id text,
      member_id text,
      sales_nav_id text,
      first_name text,
      last_name text,
      headline text,
      location text,
      search_text text not null,
      created_at timestamptz not null
    );
    create unique index people_public_id on people (public_id, tenant_id) where public_id is not null;
    create unique index people_member_id on people (member_id, tenant_id) where member_id is not null;
    create unique index people_sales_nav_id on people (sales_nav_id, tenant_id) where sales_nav_id is not null;
    create index on people (tenant_id, seq);
    create index on people using gin (search_text gin_trgm_ops);

    create table profiles (
      person_id uuid primary key references people on delete cascade,
      profile jsonb not null,
      raw jsonb not null,
      also_viewed jsonb,
      read_at timestamptz not null
    );

    create table relationships (
      account_id uuid not null references accounts on delete cascade,
      person_id uuid not null references people on delete cascade,
      degree smallint,
      primary key (person_id, account_id)
    );

    create table lists (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      name text not null,
      size integer not null default 0,
      created_at timestamptz not null
    );
    create index on lists (tenant_id, seq);

    create table leads (
      seq bigint generated always as identity,
      list_id uuid not null references lists on delete cascade,
      person_id uuid not null references people on delete cascade,
      company text,
      title text,
      fields jsonb not null,
      primary key (person_id, list_id)
    );
    create index on leads (list_id, seq);

    create table crawls (
      job_id uuid primary key references jobs on delete cascade,
      list_id uuid not null references lists,
      search_start integer,
      geo_id text,
      counts jsonb not null,
      failure_streak integer not null default 0
    );

    create table crawl_entries (
      seq bigint generated always as identity,
      job_id uuid not null references crawls on delete cascade,
      person_id uuid not null references people on delete cascade,
      found_through uuid references people on delete set null,
      source text not null,
      depth integer not null,
      state text not null,
      score double precision not null,
      matched text[] not null,
      lead boolean not null default false,
      connections_start integer,
      primary key (person_id, job_id)
    );
    create index on crawl_entries (job_id, seq);
    create index on crawl_entries (found_through);
    create index crawl_frontier on crawl_entries (job_id, depth, (source <> 'seed'), score desc, seq)
      where state = 'queued';
    create index on crawl_entries (job_id, depth, seq) where connections_start is not null;

    create table events (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      account_id uuid references accounts on delete cascade,
      type text not null,
      data jsonb not null,
      created_at timestamptz not null
    );
    create index on events (tenant_id, seq);

    create table webhooks (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      sealed_url text not null,
      sealed_secret text,
      events text[] not null,
      active boolean not null default true,
      created_at timestamptz not null,
      updated_at timestamptz not null
    );
    create index on webhooks (tenant_id, seq);

    create table deliveries (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      webhook_id uuid not null references webhooks on delete cascade,
      event_id uuid not null references events on delete cascade,
      status text not null,
      attempts integer not null default 0,
      created_at timestamptz not null
    );
    create index on deliveries (tenant_id, seq);
    create index on deliveries (webhook_id, seq);
    create index on deliveries (event_id);
  `.execute(db);
}
