// In a campaign of 0.1.0, a column that had a variable's name came before the column that was recognised for that variable.
// Its value now moves into the row itself.
import { randomUUID } from 'node:crypto';
import { type Kysely, sql } from 'kysely';
import { nameKey } from './literal-text.js';

/** By `nameKey`. The value that is displaced becomes the field `other`, so that nothing is lost. */
const VARIABLES = new Map([
  ['firstname', { fact: 'firstName', column: 'first_name', other: 'Other first name' }],
  ['lastname', { fact: 'lastName', column: 'last_name', other: 'Other last name' }],
  ['company', { fact: 'company', column: 'company', other: 'Other company' }],
  ['title', { fact: 'title', column: 'title', other: 'Other title' }],
]);

/** A campaign that is newer must keep the rows as they are, so the older ones get a copy. A row's `seq` decides its variants, and stays. */
async function listOfTheirOwn(db: Kysely<unknown>, listId: string, campaignIds: string[]): Promise<string> {
  const { rows: newer } = await sql`
    select from outreaches join jobs on jobs.id = job_id
    where list_id = ${listId} and status in ('draft', 'running', 'paused') and job_id <> all(${campaignIds})`.execute(
    db,
  );
  if (newer.length === 0) return listId;
  const copyId = randomUUID();
  await sql`
    insert into lists (id, tenant_id, name, size, fields, created_at)
    select ${copyId}, tenant_id, left(name, 180) || ' (older campaigns)', size, fields, created_at
    from lists where id = ${listId}`.execute(db);
  await sql`
    insert into leads (seq, list_id, person_id, first_name, last_name, company, title, details, fields) overriding system value
    select seq, ${copyId}, person_id, first_name, last_name, company, title, details, fields
    from leads where list_id = ${listId}`.execute(db);
  await sql`update outreaches set list_id = ${copyId} where job_id = any(${campaignIds})`.execute(db);
  return copyId;
}

/** For the unfinished campaigns of 0.1.0 that work from this list. */
export async function putColumnsFirst(
  db: Kysely<unknown>,
  listId: string,
  campaignIds: string[],
): Promise<void> {
  // Of two such columns, the last in the order of jsonb was used.
  const { rows: fields } = await sql<{ name: string }>`
    select name from (
      select jsonb_object_keys(fields) as name from leads where list_id = ${listId}
      union select jsonb_object_keys(lead->'fields') from prospects where campaign_id = any(${campaignIds})
    ) fields order by octet_length(name), name collate "C"`.execute(db);

  let ownListId: string | undefined;
  for (const { name } of fields) {
    const variable = VARIABLES.get(nameKey(name));
    if (!variable) continue;
    const { fact, other } = variable;
    const column = sql.ref(variable.column);
    await sql`
      update prospects set lead = lead || jsonb_build_object(${fact}::text, lead->'fields'->${name}::text)
      where campaign_id = any(${campaignIds}) and lead->'fields' ? ${name}
        and not coalesce(lead->'corrected' ? ${fact}, false)`.execute(db);

    const differs = sql`fields ? ${name} and fields->>${name}::text is distinct from ${column}`;
    const { rows } = await sql`
      select from leads where list_id = ${ownListId ?? listId} and ${differs} limit 1`.execute(db);
    if (rows.length === 0) continue;
    ownListId ??= await listOfTheirOwn(db, listId, campaignIds);
    await sql`
      update leads set ${column} = fields->>${name}::text,
        fields = jsonb_strip_nulls(jsonb_build_object(${other}::text, ${column})) || fields
      where list_id = ${ownListId} and ${differs}`.execute(db);
    await sql`
      update lists set fields = array_append(fields, ${other})
      where id = ${ownListId} and ${other} <> all(fields)`.execute(db);
  }
}
