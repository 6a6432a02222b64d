import { sql } from 'kysely';
import type { Job } from '../../jobs/store/jobs.js';
import type { AboutPerson } from '../../people/person.js';
import { aboutPerson, type Person } from '../../people/store/people.js';
import type { Db } from '../../store/database.js';

/**
 * The account's present connections who know each of these people, by person id. It draws on whatever the account has stored: its
 * connection maps, the connections that its crawls listed, and the shared connections that its dossiers looked up.
 */
export async function findIntroducers(
  db: Db,
  { accountId }: Job,
  personIds: readonly string[],
): Promise<Map<string, AboutPerson[]>> {
  const introducers = new Map<string, AboutPerson[]>();
  if (personIds.length === 0) return introducers;
  const { rows } = await sql<Person & { knownId: string }>`
    with known as (
      select distinct person_id as known_id, through_id
      from (
        select job_id, person_id, through_id from acquaintances where person_id = any(${personIds})
        union all
        select job_id, person_id, found_through from crawl_entries
        where person_id = any(${personIds}) and source = 'connection'
      ) edges join jobs on jobs.id = job_id
      where account_id = ${accountId})
    select known_id, people.* from known
      join relationships on person_id = through_id and account_id = ${accountId} and degree = 1
      join people on people.id = through_id
    order by people.seq`.execute(db);
  for (const { knownId, ...person } of rows)
    introducers.set(knownId, [...(introducers.get(knownId) ?? []), aboutPerson(person)]);
  return introducers;
}
