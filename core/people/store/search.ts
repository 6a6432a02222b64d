import { type RawBuilder, type SqlBool, sql } from 'kysely';
import { MAY_HAVE_REACHED } from '../../pacing/store/pending.js';
import { type SearchTerm, searchTermsIn } from '../../search-terms.js';
import type { Db } from '../../store/database.js';
import { mergePages, type Page, type PageQuery, readPage } from '../../store/paging.js';
import { allOf, anyOf, hasAllWords, hasAllWordsUnfolded, hasTerm, hasText } from '../../store/word-search.js';
import { PROFILE_PARTS, type ProfileRules } from '../match/rules.js';
import { wordsOf } from '../match/words.js';
import type { RemarksQuery } from '../remarks.js';
import { readPersonSearch } from '../search/person-search.js';
import type { Person } from './people.js';
import { withRemarks } from './remarks.js';
import { isPersonFoundBy } from './search-conditions.js';

export type ListedPerson = Person & { seq: number; profileReadAt: Date | null };

interface CandidateFilter extends RemarksQuery {
  q?: string;
  location?: string;
  contacted?: boolean;
  hasProfile?: boolean;
  listId?: string;
  /** Keeps everyone who meets these rules, and some who do not. */
  mayMeet?: ProfileRules & { now: Date };
}

const inCareer = (word: string): RawBuilder<SqlBool> =>
  hasText('profiles.searchText', wordsOf(word).gapless || word);

const hasTermInCareer = ({ anywhere }: SearchTerm): RawBuilder<SqlBool> => anyOf(anywhere.map(inCareer));

/** The same facts as `reporting.people.last_contacted_at`. A mark stands for what retention has deleted. */
const WAS_CONTACTED = sql<SqlBool>`(
  exists (select from invitations where person_id = people.id and direction = 'out')
  or exists (select from contact_marks where person_id = people.id and kind = 'approached')
  or exists (select from actions where person_id = people.id and type in ('send', 'connect') and ${MAY_HAVE_REACHED})
  or exists (
    select from participants
      join conversations on conversations.id = participants.conversation_id and not is_group
      join messages on messages.conversation_id = conversations.id and direction = 'out' and form <> 'system'
    where person_id = people.id))`;

const byEmployerId = (keywords: readonly string[]): RawBuilder<SqlBool>[] =>
  keywords
    .filter((keyword) => /^\d+$/.test(keyword))
    .map((companyId) => sql`profiles.profile->'positions' @> ${JSON.stringify([{ companyId }])}::jsonb`);

function mayMeetRules({
  now,
  minYears,
  ...lists
}: NonNullable<CandidateFilter['mayMeet']>): RawBuilder<SqlBool> {
  const conditions = PROFILE_PARTS.flatMap((part) =>
    lists[part]
      ? [anyOf([...lists[part].map(inCareer), ...(part === 'companies' ? byEmployerId(lists[part]) : [])])]
      : [],
  );
  if (minYears) {
    const latestStart = JSON.stringify({ year: now.getUTCFullYear() - Math.floor(minYears) });
    conditions.push(
      sql`jsonb_path_exists(profiles.profile, '$.positions[*].start.year ? (@ <= $year)', ${latestStart}::jsonb)`,
    );
  }
  return allOf(conditions);
}

export async function listCandidates(
  db: Db,
  tenantId: string,
  { q = '', location, contacted, hasProfile, listId, tag, outcome, mayMeet }: CandidateFilter,
  page: PageQuery,
): Promise<Page<ListedPerson>> {
  let query = db
    .selectFrom('people')
    .leftJoin('profiles', 'profiles.personId', 'people.id')
    .selectAll('people')
    .select('profiles.readAt as profileReadAt')
    .where('tenantId', '=', tenantId);
  const remarked = await withRemarks(db, tenantId, { tag, outcome });
  if (remarked) query = query.where(remarked);
  if (listId)
    query = query.where(
      'people.id',
      'in',
      db.selectFrom('listRows').select('personId').where('listId', '=', listId),
    );
  if (hasProfile !== undefined) query = query.where('profiles.personId', hasProfile ? 'is not' : 'is', null);
  // The first condition adds nothing but an index.
  if (location)
    query = query
      .where(hasAllWords('people.searchText', location))
      .where(hasAllWordsUnfolded(sql`people.location`, location));
  if (contacted !== undefined)
    query = query.where(contacted ? WAS_CONTACTED : sql<SqlBool>`not ${WAS_CONTACTED}`);
  if (mayMeet) query = query.where(mayMeetRules(mayMeet));

  const byCard = await readPage(query.where(isPersonFoundBy(q)), page);
  const terms = searchTermsIn(readPersonSearch(q).words ?? '');
  if (terms.length === 0) return byCard;
  // No index serves an `or` across two tables, so those with a word in their profile get a query of their own.
  const byCareer = query
    .where(anyOf(terms.map(hasTermInCareer)))
    .where(allOf(terms.map((term) => anyOf([hasTerm('people.searchText', term), hasTermInCareer(term)]))));
  return mergePages([byCard, await readPage(byCareer, page)], page);
}
