import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table campaign_leads add number integer not null default 0;

    comment on column campaign_leads.number is 'Counts the leads of its campaign from 1. The Temporal UI shows it in place of a name.';

    update campaign_leads set number = counted.number
    from (select id, row_number() over (partition by campaign_id order by seq) as number from campaign_leads) counted
    where counted.id = campaign_leads.id;
  `.execute(db);
}
