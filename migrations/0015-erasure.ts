import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- Callers put emails and public ids into their keys, and a key outlasts an erasure.
    update idempotency_keys set key = encode(sha256(convert_to(key, 'UTF8')), 'hex');

    -- Without these, deleting one job reads the rows of every tenant.
    create index on inboxes (job_id);
    create index on dossier_schedules (last_job_id);

    create table erased_colleagues (
      id uuid primary key,
      campaign_id uuid not null references outreaches on delete cascade,
      company_keys text[] not null,
      replied_at timestamptz
    );
    create index on erased_colleagues (campaign_id);
  `.execute(db);
}
