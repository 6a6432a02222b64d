import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // A job with no stored `eta` gets one at its next step, from the model that all jobs now share.
  await sql`
    alter table outreaches drop forecast_at;
    update jobs set eta = null where eta is not null;
  `.execute(db);
}
