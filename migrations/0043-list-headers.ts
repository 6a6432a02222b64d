import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table lists add header jsonb not null default '[]';
    comment on column lists.header is 'The columns of the files that were imported into it, in their order. Empty if none is known.';
  `.execute(db);
}
