import { AndanteError, forPrograms } from '../../core/errors.js';
import { bestOf, type Match, type NameType, type Taken } from '../../core/lookups/typeahead.js';
import { parsePersonAddress } from '../../core/people/address.js';
import { pageLinkedBy } from '../../core/people/filter-values.js';
import { savePerson } from '../../core/people/identity.js';
import {
  type AskedName,
  isMemberId,
  namesIn,
  type PeopleFilters,
  type ResolvedFilters,
  withIds,
} from '../../core/people/people-search.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { assertNotErased } from '../../core/people/store/erased.js';
import { findPerson } from '../../core/people/store/people.js';
import type { LinkedIn, PageRequest, SearchPage } from '../../linkedin/provider.js';
import { type Spender, spendIfLeft } from '../jobs/extra-spend.js';
import { withAccount, withLockedJob } from '../jobs/lock.js';
import { requireProfile } from './read-profile.js';

const SLUG = /^[\p{Ll}\d]+(-[\p{Ll}\d]+)+$/u;

/** Returns what LinkedIn has under a name, best match first. The URL or slug of a page matches only that page. */
export async function matchesFor(linkedin: LinkedIn, type: NameType, asked: string): Promise<Match[]> {
  if (type !== 'company' && type !== 'school') return linkedin.typeahead(type, asked);
  const linked = pageLinkedBy(asked);
  const named = linked ? [] : await linkedin.typeahead(type, asked);
  const ref = linked ?? (named.length === 0 && SLUG.test(asked) ? { companySlug: asked } : undefined);
  const page = ref && (await linkedin.company(ref));
  return page ? [{ id: page.companyId, name: page.name, detail: page.industries[0] ?? null }] : named;
}

/**
 * A name with no match is rejected, since a search without its filter would look right. The error leaves the name out,
 * because it is stored in the workflow's history.
 */
export async function lookUpName(
  linkedin: LinkedIn,
  { filter, type, asked, into }: Omit<AskedName, 'into'> & { into: string },
): Promise<Taken> {
  const best = bestOf(await matchesFor(linkedin, type, asked), asked);
  if (best) return { filter, asked, ...best };
  if (pageLinkedBy(asked))
    throw new AndanteError(
      'invalid_request',
      `LinkedIn has no page at the URL in the search's ${filter}.`,
      `Open the ${type}'s page and copy its URL again.`,
    );
  throw new AndanteError(
    'invalid_request',
    `LinkedIn knows no ${type} by the name in the search's ${filter}.`,
    forPrograms(
      `Find LinkedIn's spelling with GET /api/typeahead?type=${type}&keywords=NAME, or give the id in \`${into}\`.`,
      'Spell it as LinkedIn does.',
    ),
  );
}

const NO_PROFILE_READS = new AndanteError(
  'rate_limited',
  "Andante must read the profile in the search's connectionOf, and the account has reached its daily cap of profile reads.",
  'Give their member id, which starts with ACoA, or try again tomorrow.',
);

/** The search takes only a member id. The profile is stored, so that no later page reads it again. */
async function memberIdOf(linkedin: LinkedIn, spender: Spender, given: string): Promise<string> {
  if (isMemberId(given)) return given;
  const { store, job } = spender;
  const ref = parsePersonAddress(given);
  await assertNotErased(store.db, job.tenantId, ref);
  const stored = await findPerson(store.db, job.tenantId, ref);
  if (stored?.memberId) return stored.memberId;
  if (!(await spendIfLeft(spender, 'profile', 'connection-of'))) throw NO_PROFILE_READS;
  const read = await requireProfile(linkedin, ref, {});
  await withLockedJob(store, job.id, async (locked) => {
    const { tx, account } = withAccount(locked);
    const { id } = await savePerson(tx, job.tenantId, ref);
    await saveProfile(tx, account, read, id);
  });
  return read.profile.memberId;
}

/** Replaces every name and URL with an id. `known` has the matches of an earlier page, which are not looked up again. */
export async function resolveFilters(
  linkedin: LinkedIn,
  spender: Spender,
  filters: PeopleFilters,
  known: readonly Taken[] = [],
): Promise<{ resolved: ResolvedFilters; matched: Taken[] }> {
  const found: (Taken & Pick<AskedName, 'into'>)[] = [];
  for (const name of namesIn(filters)) {
    const taken = known.find(({ filter, asked }) => filter === name.filter && asked === name.asked);
    found.push({ ...(taken ?? (await lookUpName(linkedin, name))), into: name.into });
  }
  const resolved = withIds(filters, found);
  if (filters.connectionOf) resolved.connectionOf = await memberIdOf(linkedin, spender, filters.connectionOf);
  return { resolved, matched: found.map(({ into: _into, ...taken }) => taken) };
}

export async function readSearchPage(
  linkedin: LinkedIn,
  spender: Spender,
  filters: PeopleFilters,
  page: PageRequest,
  known?: readonly Taken[],
): Promise<SearchPage & { matched: Taken[] }> {
  const { resolved, matched } = await resolveFilters(linkedin, spender, filters, known);
  return { ...(await linkedin.searchPeople(resolved, page)), matched };
}
