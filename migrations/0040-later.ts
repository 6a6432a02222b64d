import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table actions add send_at timestamptz, add unless_reply_after timestamptz;
    create index on actions (account_id) where send_at is not null and ended_at is null;
    comment on column actions.send_at is 'Set on a scheduled message, which does not leave before this time.';
    comment on column actions.unless_reply_after is
      'A message from its recipient that is later than this cancels a scheduled message. Null if it goes even if they write.';

    alter table conversations add snoozed_until timestamptz;
    create index on conversations (tenant_id, snoozed_until) where snoozed_until is not null;
    comment on column conversations.snoozed_until is
      'Until this time it waits for nobody, and from then on for its owner. A later message clears it.';
  `.execute(db);
}
