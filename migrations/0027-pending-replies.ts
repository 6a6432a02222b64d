import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // Messages that failed before threads showed them have long been dealt with, so none is offered for a retry.
  await sql`
    alter table actions add dismissed_at timestamptz;
    update actions set dismissed_at = ended_at where type = 'send' and step_id is null and status in ('failed', 'skipped');
    create index on actions (tenant_id)
      where type = 'send' and step_id is null and dismissed_at is null and status not in ('completed', 'cancelled');

    alter table changes add name text, add choices jsonb not null default '{}';
  `.execute(db);
}
