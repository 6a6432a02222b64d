import { type Kysely, sql } from 'kysely';
import { CAMPAIGN_VIEWS } from './campaigns.js';
import { INBOX_VIEWS } from './inbox.js';
import { PEOPLE_VIEWS } from './people.js';
import type { View } from './view.js';

/** An administrator may have made the schema for a user that cannot. One that is in use must not be opened to every role. */
const SCHEMA = `
  do $$ begin
    if to_regnamespace('reporting') is null then
      create schema reporting;
    elsif exists (select from pg_depend where refclassid = 'pg_namespace'::regclass and refobjid = to_regnamespace('reporting')) then
      raise 'This database already has a schema named reporting, and Andante needs that name. Rename it, and migrate again.';
    end if;
  end $$;
  comment on schema reporting is 'Read-only views of one tenant''s data, for a role from andante sql-user.';
  grant usage on schema reporting to public;

  create function reporting.no_tenant() returns uuid language plpgsql stable parallel safe as $$
  begin
    raise warning 'The views of the schema reporting show no rows to the role %.', session_user
      using hint = 'Connect with the URL that andante sql-user prints.';
    return null;
  end $$;

  create function reporting.percent_encoded(plain text) returns text language sql immutable parallel safe
  return (
    select string_agg(
      case
        when letter ~ '[A-Za-z0-9_.!~*''()-]' then letter
        else upper(regexp_replace(encode(convert_to(letter, 'UTF8'), 'hex'), '..', '%\\&', 'g'))
      end, '' order by place)
    from string_to_table(plain, null) with ordinality letters(letter, place));
  grant execute on function reporting.no_tenant, reporting.percent_encoded to public;`;

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/**
 * Every role may select, and the view itself shows rows only to a tenant's SQL user. A grant to that role would make a dump
 * fail on a server that lacks it. The barrier keeps a query's own conditions from seeing the rows of other tenants.
 */
function statementsFor(name: string, { comment, columns, from }: View): string {
  const view = `reporting.${name}`;
  const named = Object.entries(columns);
  return `
    create view ${view} with (security_barrier) as
      select ${named.map(([column, [expression]]) => `${expression} as ${column}`).join(', ')} from ${from};
    grant select on ${view} to public;
    comment on view ${view} is ${literal(comment)};
    ${named.map(([column, [, text]]) => `comment on column ${view}.${column} is ${literal(text)};`).join('\n')}`;
}

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql.raw(SCHEMA).execute(db);
  for (const [name, view] of Object.entries({ ...PEOPLE_VIEWS, ...CAMPAIGN_VIEWS, ...INBOX_VIEWS }))
    await sql.raw(statementsFor(name, view)).execute(db);
}
