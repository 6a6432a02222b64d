// Every search for people takes its condition from this file, so that all of them find the same people.

import { type Expression, type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { anyOf, hasAllWords, hasAllWordsUnfolded } from '../../store/word-search.js';
import { idPatternOf, memberNumberOf } from '../member-number.js';
import { type PersonSearch, readPersonSearch } from '../search/person-search.js';

type Condition = RawBuilder<SqlBool>;

/** The ids of the people who have an id of the search, each found through an index. The caller limits them to its tenant. */
function idsFoundBy(search: PersonSearch): RawBuilder<{ id: string }> {
  const { personId, publicId, memberId, salesNavId, externalId, email, memberNumber } = search;
  const people = (condition: Condition): RawBuilder<unknown> => sql`select id from people where ${condition}`;
  const lookups = [sql<unknown>`select ${personId ?? null}::uuid as id`];
  if (publicId) lookups.push(people(sql`public_id = ${publicId}`));
  if (memberId)
    lookups.push(
      people(sql`member_id = ${memberId}`),
      sql`select person_id from list_rows where details->>'memberId' = ${memberId}`,
    );
  if (salesNavId) lookups.push(people(sql`sales_nav_id = ${salesNavId}`));
  if (externalId) lookups.push(people(sql`external_ids <> '{}' and external_ids @> ${[externalId]}::text[]`));
  if (email)
    lookups.push(
      sql`select person_id from list_rows where lower(details->>'email') = ${email}`,
      sql`select person_id from profiles where lower(profile->'contact'->>'email') = ${email}`,
    );
  // A member id and a Sales Navigator id of one person share a number, so each finds someone who is stored under the other.
  const ofMember = salesNavId ? memberNumberOf(salesNavId) : memberNumber;
  const ofSalesLead = memberId ? memberNumberOf(memberId) : memberNumber;
  if (ofMember) lookups.push(people(sql`member_id ~ ${idPatternOf('ACoA', ofMember)}`));
  if (ofSalesLead) lookups.push(people(sql`sales_nav_id ~ ${idPatternOf('ACwA', ofSalesLead)}`));
  return sql`select id from (${sql.join(lookups, sql` union all `)}) found where id is not null`;
}

export async function findIdsFoundBy(db: Db, search: PersonSearch): Promise<Set<string>> {
  const { rows } = await idsFoundBy(search).execute(db);
  return new Set(rows.map(({ id }) => id));
}

function isFoundBy(
  q: string | undefined,
  personId: string,
  hasWords: (words: string) => Condition,
): Condition {
  if (!q?.trim()) return sql`true`;
  const search = readPersonSearch(q);
  const hasId = sql<SqlBool>`${sql.ref(personId)} = any(array(${idsFoundBy(search)}))`;
  return search.words === undefined ? hasId : anyOf([hasId, hasWords(search.words)]);
}

/** For a query on `people`. Indexes serve it. */
export function isPersonFoundBy(q: string | undefined): Condition {
  return isFoundBy(q, 'people.id', (words) => hasAllWords('people.searchText', words));
}

const LISTED_NAME = sql`lower(concat_ws(' ', named.first_name, named.last_name, named.name_spellings))`;

/** For a table of leads or actions. It also finds a person by the name that a list gives them. */
export function isLeadFoundBy(q: string | undefined, personId: string): Condition {
  const id = sql.ref(personId);
  return isFoundBy(q, personId, (words) =>
    anyOf([
      sql`exists (select from people found where found.id = ${id} and ${hasAllWords('found.searchText', words)})`,
      sql`exists (select from list_rows named where named.person_id = ${id} and ${hasAllWords(LISTED_NAME, words)})`,
    ]),
  );
}

/** For a table whose rows have text of their own. A word may be in that text or in the person's. */
export function isRowFoundBy(
  q: string | undefined,
  personId: string,
  ownText: Expression<unknown>,
): Condition {
  const ofPerson = sql`(select search_text from people found where found.id = ${sql.ref(personId)})`;
  return isFoundBy(q, personId, (words) =>
    hasAllWordsUnfolded(sql`concat_ws(' ', ${ownText}, ${ofPerson})`, words),
  );
}
