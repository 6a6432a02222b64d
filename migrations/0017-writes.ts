import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create index on actions (account_id) where ended_at is null;

    -- A message that was queued again after an unclear result may have arrived.
    update actions set status = 'unconfirmed' where type = 'send' and status = 'queued' and sends > 0;
  `.execute(db);
}
