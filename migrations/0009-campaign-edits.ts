import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table outreaches add former_sender_ids uuid[] not null default '{}';

    alter table prospects add passed jsonb not null default '{}', add lacks text[] not null default '{}', add company_keys text[],
      add resumed_at timestamptz, add replies_seen_through timestamptz;
    create index on prospects using gin (company_keys) where company_keys is not null;

    -- Until now a step's id was its position. The timeline tells of all steps but the waits, and of the way taken at a branch.
    update prospects set passed =
      (select coalesce(jsonb_object_agg(position, true), '{}') from generate_series(1, split_part(step_id, '.', 1)::integer - 1) position) ||
      (select coalesce(jsonb_object_agg(entry->>'stepId', entry->>'what' <> 'branch: false'), '{}') from jsonb_array_elements(timeline) entry
        where entry->>'stepId' is distinct from step_id and entry->>'stepId' is not null)
      where step_id is distinct from '1';

    update prospects set status = 'paused', reason = null, message = null, at_gate = false
      where ended_at is null and job_id in (select id from jobs where status = 'paused');
  `.execute(db);
}
