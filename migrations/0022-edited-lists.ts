import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // Nothing tells whether a stored list was edited, so each is taken to be, and outlasts the account that filled it.
  await sql`
    alter table lists add is_edited boolean not null default true;
    alter table lists alter is_edited set default false;
  `.execute(db);
}
