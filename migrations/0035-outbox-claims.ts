import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table outbox
      add attempts integer not null default 0,
      add due_at timestamptz not null default now();
    create index outbox_order on outbox (attempts, seq);

    comment on column outbox.due_at is 'Until this time, the process that last claimed the entry may still be sending it.';
  `.execute(db);
}
