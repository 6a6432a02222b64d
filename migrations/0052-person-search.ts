import { type Kysely, sql } from 'kysely';
import { PEOPLE_VIEWS } from './0044-reporting/people.js';

const MAIN_JOB = `coalesce(
  profile->'positions'->main_position, jsonb_path_query_first(profile, '$.positions[*] ? (@.current == true)'))`;

const OF_MAIN_JOB: Record<string, string> = {
  title: `${MAIN_JOB}->>'title'`,
  company: `${MAIN_JOB}->>'companyName'`,
  company_id: `${MAIN_JOB}->>'companyId'`,
};

// `upgradeDatabase` fills the two new columns once all migrations have run.
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table list_rows add name_spellings text not null default '';
    alter table profiles add main_position smallint;
    comment on column list_rows.name_spellings is 'The other ways to write its name, for searches.';
    comment on column profiles.main_position is 'The index of the main job in its positions. Null if that is the first current one.';

    create index list_rows_email on list_rows (lower(details->>'email')) where details->>'email' is not null;
    create index list_rows_member_id on list_rows ((details->>'memberId')) where details->>'memberId' is not null;
    create index profiles_email on profiles (lower(profile->'contact'->>'email')) where profile->'contact'->>'email' is not null;
  `.execute(db);

  const { columns, from } = PEOPLE_VIEWS.people;
  const selected = Object.entries(columns).map(([name, [old]]) => `${OF_MAIN_JOB[name] ?? old} as ${name}`);
  await sql`
    create or replace view reporting.people with (security_barrier) as
      select ${sql.raw(selected.join(', '))} from ${sql.raw(from)};
    comment on column reporting.people.title is 'The title of their main job, as the API shows it.';
    comment on column reporting.people.company is 'The company of their main job, as the API shows it.';
    comment on column reporting.people.company_id is 'The company of their main job. Refers to companies.id.';
  `.execute(db);
}
