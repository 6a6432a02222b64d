import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create index on deliveries (webhook_id, seq) where status = 'held';

    -- A webhook that is disabled now is owed the events that it has missed, as far as they are still stored.
    insert into deliveries (id, tenant_id, webhook_id, event_id, status, created_at)
    select gen_random_uuid(), events.tenant_id, webhooks.id, events.id, 'held', events.created_at
    from webhooks join events using (tenant_id)
    where not active
      and type = any(webhooks.events) and type <> 'webhook_test'
      and coalesce(webhooks.account_id = events.account_id, true)
      and events.created_at >= least(failing_since, updated_at)
      and not exists (
        select from deliveries
        where event_id = events.id and webhook_id = webhooks.id and status in ('pending', 'delivered'))
    order by events.seq;
  `.execute(db);
}
