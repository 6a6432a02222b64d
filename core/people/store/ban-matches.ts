import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { hasAllWords } from '../../store/word-search.js';
import { nameKey } from '../../text.js';
import { fullName } from '../../wording/full-name.js';
import type { Employment } from '../company-bans.js';
import { EMPLOYMENT_COLUMNS } from './do-not-contact.js';
import type { Person } from './people.js';

/** Small enough that other requests get their turn between two. */
const BATCH = 1000;
const MOST_NAMESAKES_READ = 200;

export async function* readEmployments(db: Db, tenantId: string): AsyncGenerator<Employment> {
  for (let after: number | undefined = 0; after !== undefined; ) {
    const { rows }: { rows: (Employment & { seq: number })[] } = await sql<Employment & { seq: number }>`
      select seq, ${EMPLOYMENT_COLUMNS} from people
      where tenant_id = ${tenantId} and seq > ${after}
      order by seq limit ${BATCH}`.execute(db);
    yield* rows;
    after = rows[BATCH - 1]?.seq;
  }
}

/** Those of these people whom the tenant knows from more than a ban. */
export async function findPeopleMet(db: Db, personIds: readonly string[]): Promise<Set<string>> {
  const { rows } = await sql<{ id: string }>`
    select id from people
    where id = any(${personIds}) and (
      first_name is not null
      or exists (select from list_rows where person_id = people.id)
      or exists (select from campaign_leads where person_id = people.id)
      or exists (select from participants where person_id = people.id)
      or exists (select from invitations where person_id = people.id))`.execute(db);
  return new Set(rows.map(({ id }) => id));
}

/** The people whose surname or full name this is. */
export async function findPeopleNamed(db: Db, tenantId: string, name: string): Promise<Person[]> {
  const candidates = await db
    .selectFrom('people')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where(hasAllWords('searchText', name.replaceAll('-', ' ')))
    .orderBy('seq')
    .limit(MOST_NAMESAKES_READ)
    .execute();
  return candidates.filter((person) =>
    [person.lastName, fullName(person)].some((own) => own && nameKey(own) === nameKey(name)),
  );
}

/** The people whose profile or row in a list has one of these emails, which must be in lower case. */
export async function findPeopleByEmail(
  db: Db,
  tenantId: string,
  emails: readonly string[],
): Promise<Map<string, Person[]>> {
  if (emails.length === 0) return new Map();
  const { rows } = await sql<Person & { email: string }>`
    select people.*, email from people, lateral (
      select lower(details->>'email') as email from list_rows where person_id = people.id
      union select lower(profile->'contact'->>'email') from profiles where person_id = people.id) emails
    where tenant_id = ${tenantId} and email = any(${emails})`.execute(db);
  const owners = new Map<string, Person[]>();
  for (const { email, ...person } of rows) owners.set(email, [...(owners.get(email) ?? []), person]);
  return owners;
}
