import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table prospects add interested_at timestamptz;
    update prospects set interested_at = outcome_at
    from people, lateral (
      select id from prospects
      where person_id = people.id and contacted_at <= outcome_at
      order by contacted_at desc limit 1) credited
    where prospects.id = credited.id and outcome in ('interested', 'meeting');
  `.execute(db);

  // Nothing tells which text a stored action was made from, so it is credited to the text that its variant has now.
  await sql`
    alter table actions add variant_digest text;
    update actions set variant_digest = left(encode(sha256(convert_to(own.variant->>'text', 'UTF8')), 'hex'), 16)
    from jobs leads
      join jobs campaigns on campaigns.id = leads.campaign_id,
      jsonb_path_query(campaigns.input->'steps', 'strict $.** ? (exists (@.variants))') step,
      jsonb_array_elements(step->'variants') with ordinality own(variant, number)
    where leads.id = actions.job_id
      and actions.step_id = step->>'id'
      and actions.variant = coalesce(own.variant->>'name', chr(64 + own.number::int));
  `.execute(db);
}
