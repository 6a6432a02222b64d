import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table deliveries add queued_at timestamptz, add connected_until timestamptz;
    create index on deliveries (webhook_id, queued_at, seq) where status = 'pending' and queued_at is not null;
    create index on deliveries (webhook_id) where status = 'pending' and connected_until is not null;

    comment on column deliveries.queued_at is 'Set while it waits for one of the connections of its webhook.';
    comment on column deliveries.connected_until is 'Set while it has a connection. After this time, another delivery may have one in its place.';

    alter table webhooks add accept_redirects boolean;

    comment on column webhooks.accept_redirects is 'Null unless the owner chose. The default depends on the URL, which is encrypted.';
  `.execute(db);
}
