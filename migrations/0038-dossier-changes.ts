import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table dossier_people
      add headline_title text,
      add is_title_confirmed boolean not null default false,
      add was_leader boolean not null default false,
      add introducers_searched boolean not null default false;

    comment on column dossier_people.headline_title is 'The title in their headline when a search last showed them.';
    comment on column dossier_people.is_title_confirmed is 'The title comes from their profile.';
    comment on column dossier_people.was_leader is 'They were a leader in the last dossier that read the people.';
    comment on column dossier_people.introducers_searched is 'The connections that they share with the account were looked up.';

    update dossier_people own set
      headline_title = case when not looked_up then title end,
      is_title_confirmed = looked_up,
      was_leader = exists (
        select from dossiers join dossier_people earlier on earlier.dossier_id = previous_id
        where job_id = own.dossier_id and earlier.person_id = own.person_id
          and earlier.seniority in ('executive', 'vp', 'director') and earlier.standing <> 'left');
  `.execute(db);

  // A stored dossier goes on as it was asked for, and spends no search on introducers.
  await sql`
    update jobs set input = input || '{"scope": "full", "maxIntroducerSearches": 0}'
    where kind = 'dossier' and jsonb_typeof(input) = 'object'`.execute(db);
}
