import { type Kysely, sql } from 'kysely';

/** The schema may hold another application's tables too. From now on, `migrate` secures each table as it is created. */
const EARLIER_TABLES = `
  accounts acquaintances actions api_keys attachments browsers campaign_leads changes company_ban_versions
  contact_marks conversations crawl_entries crawls deliveries departed_members do_not_contact dossier_people
  dossier_schedules dossiers erased erased_colleagues events hook_turns idempotency_keys inboxes invitations jobs
  key_rates kysely_migration kysely_migration_lock learnt_ids ledger list_rows lists messages origins outbox
  outreaches participants pending_erasures people profiles queue_entries read_claims relationships relayed_requests
  saved_replies tenants unread_answers webhooks`;

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table sql_users (
      tenant_id uuid primary key references tenants on delete cascade,
      role text not null unique,
      created_at timestamptz not null
    );
    comment on column sql_users.role is 'A name and not a reference, because a dump of the database does not contain roles.';

    -- Unlogged: a lock ends with its transaction, so a crash loses nothing.
    create unlogged table locks (key bigint primary key);
  `.execute(db);

  for (const table of EARLIER_TABLES.trim().split(/\s+/))
    await sql`alter table if exists ${sql.table(table)} enable row level security`.execute(db);

  // A view reads with its owner's rights, which would go around row security. Postgres 14 cannot change that.
  await sql`
    do $$ begin
      if current_setting('server_version_num')::integer >= 150000 then
        alter view leads set (security_invoker = true);
      end if;
    end $$`.execute(db);
}
