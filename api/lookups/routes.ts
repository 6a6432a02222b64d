import { z } from 'zod';
import type { Account } from '../../core/accounts/store/accounts.js';
import { parseCompanyRef } from '../../core/companies/company.js';
import {
  companyKeywordsIn,
  companyKeywordsSchema,
  jobFiltersIn,
  jobSearchSchema,
} from '../../core/companies/given-searches.js';
import { AndanteError } from '../../core/errors.js';
import type { InputOf } from '../../core/jobs/inputs.js';
import { LOOKUP_RESULTS, type LookupKind, type LookupResult } from '../../core/lookups/lookups.js';
import { NAME_TYPES } from '../../core/lookups/typeahead.js';
import { linkedInIdsOf } from '../../core/people/external-ids.js';
import { parseJobId } from '../../core/people/page-ids.js';
import { givenSearchSchema, SEARCH_CEILING } from '../../core/people/people-search.js';
import type { PersonRef } from '../../core/people/person.js';
import { filtersIn } from '../../core/people/search-address.js';
import { assertNotErased } from '../../core/people/store/erased.js';
import { cursorSchema } from '../../core/schemas.js';
import type { TypedRoute } from '../http/route.js';
import { type Call, route } from '../http/route.js';
import { flag } from '../http/schemas.js';
import { callDirectly, signedInAccount } from '../jobs/direct-call.js';

interface Lookup<Kind extends LookupKind, Path, Params, Query, GivenQuery> {
  path: Path;
  name: string;
  summary: string;
  description?: string;
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query, GivenQuery>;
  input(call: Call<Params, Query>, account: Account): InputOf<Kind> | Promise<InputOf<Kind>>;
}

/** A route that reads from LinkedIn while its caller waits. */
function lookupRoute<Kind extends LookupKind, const Path extends string, Params, Query, GivenQuery>(
  kind: Kind,
  { input, ...definition }: Lookup<Kind, Path, Params, Query, GivenQuery>,
): TypedRoute<`GET ${Path}`, GivenQuery, unknown, LookupResult<Kind>> {
  return route({
    ...definition,
    method: 'GET',
    headers: ['X-User-Id'],
    data: LOOKUP_RESULTS[kind] as unknown as z.ZodType<LookupResult<Kind>>,
    mayDefer: true,
    async handle(call) {
      const account = await signedInAccount(call);
      return callDirectly<LookupResult<Kind>>(call, {
        kind,
        accountId: account.id,
        input: await input(call, account),
        summary: definition.summary,
      });
    },
  });
}

const oneMoreRequest = flag.default(false).describe('Costs one more request.');
const personParams = z.object({
  id: z
    .string()
    .describe(
      "A percent-encoded profile URL, a URN, a public id, a member id or a personId. `me` is the account's own profile.",
    ),
});
const paging = (most: number, usual: number): { limit: z.ZodType<number>; cursor: typeof cursorSchema } => ({
  limit: z.coerce.number().int().min(1).max(most).default(usual),
  cursor: cursorSchema,
});

async function personOf({ store, params }: Call<{ id: string }>, account: Account): Promise<PersonRef> {
  const person =
    params.id === 'me'
      ? { memberId: account.memberId }
      : await linkedInIdsOf(store.db, account.tenantId, params.id);
  await assertNotErased(store.db, account.tenantId, person);
  return person;
}

function searchPage<Filters extends object>({
  limit,
  cursor = 0,
  ...filters
}: Filters & { limit: number; cursor?: number }): {
  filters: Omit<Filters, 'limit' | 'cursor'>;
  start: number;
  count: number;
} {
  if (Object.keys(filters).length === 0)
    throw new AndanteError(
      'invalid_request',
      'The search has no keywords and no filter.',
      'Add at least one, such as ?keywords=planner.',
    );
  if (cursor >= SEARCH_CEILING)
    throw new AndanteError(
      'invalid_request',
      `LinkedIn serves only the first ${SEARCH_CEILING} hits.`,
      'Narrow the search with a filter.',
    );
  return { filters: filters as Omit<Filters, 'limit' | 'cursor'>, start: cursor, count: limit };
}

export const lookupRoutes = [
  lookupRoute('profile', {
    path: '/profile/:id',
    name: 'readProfile',
    summary: 'Read a profile from LinkedIn',
    description: 'Spends one profile read. GET /api/people/{id} returns a stored profile and spends nothing.',
    params: personParams,
    query: z.strictObject({
      contact: oneMoreRequest,
      followers: oneMoreRequest,
      endorsements: oneMoreRequest,
    }),
    input: async (call, account) => ({ person: await personOf(call, account), ...call.query }),
  }),
  lookupRoute('posts', {
    path: '/profile/:id/posts',
    name: 'readPosts',
    summary: "Read a member's latest posts",
    description: 'Spends one profile read.',
    params: personParams,
    query: z.strictObject({ limit: paging(100, 10).limit }),
    input: async (call, account) => ({ person: await personOf(call, account), count: call.query.limit }),
  }),
  lookupRoute('search', {
    path: '/search/people',
    name: 'searchPeople',
    summary: 'Search LinkedIn for people',
    description: 'Spends one search page. Separate several ids, URLs or codes in one filter with commas.',
    query: givenSearchSchema.extend(paging(49, 10)),
    input: ({ query: { limit, cursor, ...search } }) => searchPage({ ...filtersIn(search), limit, cursor }),
  }),
  lookupRoute('company_search', {
    path: '/search/companies',
    name: 'searchCompanies',
    summary: 'Search LinkedIn for companies',
    query: z.strictObject({ keywords: companyKeywordsSchema, ...paging(49, 10) }),
    input({ query }) {
      const { filters, ...page } = searchPage(query);
      return { keywords: companyKeywordsIn(filters.keywords), ...page };
    },
  }),
  lookupRoute('job_search', {
    path: '/search/jobs',
    name: 'searchJobs',
    summary: 'Search LinkedIn for open jobs',
    description: 'Spends one search page.',
    query: jobSearchSchema.extend(paging(50, 25)),
    input: ({ query: { limit, cursor, ...search } }) =>
      searchPage({ ...jobFiltersIn(search), limit, cursor }),
  }),
  lookupRoute('typeahead', {
    path: '/typeahead',
    name: 'findMatches',
    summary: 'Find the id of a company, place, school or industry by its name',
    description:
      'Spends no budget. Each call is a request to LinkedIn, so a form should wait for a pause in the typing.',
    query: z.strictObject({ type: z.enum(NAME_TYPES), keywords: z.string().trim().min(1).max(500) }),
    input: ({ query }) => query,
  }),
  lookupRoute('sales_saved', {
    path: '/sales-navigator/saved-searches',
    name: 'listSavedSearches',
    summary: "Read the account's saved lead searches in Sales Navigator",
    query: z.strictObject({ cursor: cursorSchema }),
    input: ({ query }) => ({ kind: 'savedSearch', start: query.cursor ?? 0 }),
  }),
  lookupRoute('sales_saved', {
    path: '/sales-navigator/lead-lists',
    name: 'listLeadLists',
    summary: "Read the account's lead lists in Sales Navigator",
    query: z.strictObject({ cursor: cursorSchema }),
    input: ({ query }) => ({ kind: 'leadList', start: query.cursor ?? 0 }),
  }),
  lookupRoute('job_posting', {
    path: '/job-postings/:id',
    name: 'readJobPosting',
    summary: 'Read a job posting',
    params: z.object({ id: z.string().describe("The posting's id, URN or percent-encoded URL.") }),
    input: ({ params }) => ({ id: parseJobId(params.id) }),
  }),
  lookupRoute('company', {
    path: '/company/:id',
    name: 'readCompany',
    summary: "Read a company's page",
    params: z.object({ id: z.string().describe('A name, website, slug, id, URN or percent-encoded URL.') }),
    input: ({ params }) => parseCompanyRef(params.id),
  }),
  lookupRoute('connections', {
    path: '/connections',
    name: 'listConnections',
    summary: "Read the account's connections, newest first",
    query: z.strictObject(paging(100, 40)),
    input: ({ query }) => ({ start: query.cursor ?? 0, count: query.limit }),
  }),
  lookupRoute('invitations', {
    path: '/invitations',
    name: 'listInvitations',
    summary: 'Read pending invitations, newest first',
    query: z.strictObject({
      direction: z.enum(['received', 'sent']).default('received'),
      ...paging(100, 50),
    }),
    input: ({ query }) => ({
      direction: query.direction === 'sent' ? 'out' : 'in',
      start: query.cursor ?? 0,
      count: query.limit,
    }),
  }),
];
