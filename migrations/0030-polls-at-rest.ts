import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // An interval other than the default of 300 seconds was the owner's choice, and keeps holding at all hours.
  await sql`
    update accounts set pace = pace || jsonb_build_object(
      'inboxPollSecondsAtRest', coalesce(nullif(pace->'inboxPollSeconds', '300'), '1800'));

    alter table inboxes add last_message_at timestamptz;
  `.execute(db);
}
