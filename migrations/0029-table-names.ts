import { type Kysely, sql } from 'kysely';

/** Renames a table together with the constraints, indexes and sequences that Postgres named after it. */
async function renameTable(db: Kysely<unknown>, from: string, to: string): Promise<void> {
  await sql`alter table ${sql.table(from)} rename to ${sql.table(to)}`.execute(db);
  const renamed = (name: string): string =>
    name.replace(from, to).replace('_lead_seq_', '_row_seq_').replace('_lead_not_null', '_facts_not_null');

  const { rows: constraints } = await sql<{ name: string }>`
    select conname as name from pg_constraint
    where conrelid = ${to}::regclass and starts_with(conname, ${from})`.execute(db);
  for (const { name } of constraints) {
    await sql`
      alter table ${sql.table(to)} rename constraint ${sql.id(name)} to ${sql.id(renamed(name))}`.execute(db);
  }

  const { rows: relations } = await sql<{ name: string }>`
    select distinct relname as name from pg_class join pg_depend on objid = pg_class.oid
    where refobjid = ${to}::regclass and relkind in ('i', 'S') and starts_with(relname, ${from})`.execute(db);
  for (const { name } of relations)
    await sql`alter table ${sql.id(name)} rename to ${sql.id(renamed(name))}`.execute(db);
}

export async function up(db: Kysely<unknown>): Promise<void> {
  await renameTable(db, 'prospects', 'campaign_leads');
  await renameTable(db, 'leads', 'list_rows');
  // The docs of earlier releases told users to read `leads`, so a view keeps their queries working.
  await sql`
    alter table campaign_leads rename lead to facts;
    alter table campaign_leads rename lead_seq to row_seq;
    create view leads as
      select seq, list_id, person_id, company, title, fields, first_name, last_name, details from list_rows;
  `.execute(db);
}
