import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table jobs add status_asked_at timestamptz;
    -- Any signal from before a job's last change of status has been dealt with.
    update jobs set status_asked_at = status_changed_at where status in ('running', 'paused');

    alter table dossier_schedules add is_paused boolean not null default false;
  `.execute(db);
}
