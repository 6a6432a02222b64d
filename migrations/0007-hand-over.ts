import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create index on jobs (seq) where status in ('running', 'paused');
    create index on deliveries (seq) where status = 'pending';

    -- A run of 0.1.0 hands itself over to today's workflow when it next wakes, which could be weeks away.
    insert into outbox (command)
    select jsonb_build_object('type', 'signal', 'signal', 'wake', 'workflowId', workflow_id)
    from jobs where status in ('running', 'paused') order by seq;
  `.execute(db);
}
