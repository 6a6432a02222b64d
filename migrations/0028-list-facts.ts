import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table lists add field_roles jsonb not null default '{}';
    alter table people add is_hearsay boolean not null default false;
    alter table crawl_entries add reason text;
  `.execute(db);

  // Nothing tells what a stored column was taken for, so it holds a value if most of its cells equal that value.
  await sql`
    with cells as (
      select list_id, key as field, case value
        when details->>'email' then 'email'
        when company then 'company'
        when title then 'title'
        when first_name then 'firstName'
        when last_name then 'lastName'
        when first_name || ' ' || last_name then 'fullName'
      end as role
      from leads, jsonb_each_text(fields)),
    counted as (
      select list_id, field, role, count(*) as cells, sum(count(*)) over (partition by list_id, field) as all_cells
      from cells group by list_id, field, role),
    roles as (
      select list_id, field, role from counted where role is not null and 2 * cells > all_cells
      union all
      select id, field, 'email' from lists, unnest(fields) as field
      where field ~* '^e-?mail( ?address)?$'
        and not exists (select from counted where list_id = lists.id and counted.field = field.field))
    update lists set field_roles = found.roles
    from (select list_id, jsonb_object_agg(field, role) as roles from roles group by list_id) found
    where id = found.list_id
  `.execute(db);

  // A stored name is taken for a file's if nothing shows that LinkedIn gave it.
  await sql`
    update people set is_hearsay = true
    where (first_name is null and last_name is null) or (
      member_id is null
      and not exists (select from profiles where person_id = people.id)
      and not exists (select from relationships where person_id = people.id)
      and not exists (select from crawl_entries where person_id = people.id and source <> 'seed'))
  `.execute(db);
}
