import { z } from 'zod';
import { parsePersonAddress } from '../../domain/address.js';
import { AndanteError } from '../../domain/errors.js';
import {
  type PeopleSearch,
  type ProfileLookup,
  profileResultSchema,
  searchResultSchema,
} from '../../domain/lookups.js';
import { peopleFiltersSchema, SEARCH_CEILING } from '../../domain/people-search.js';
import { callDirectly, signedInAccount } from '../direct-call.js';
import { type Route, route } from '../http/route.js';
import { cursorSchema, flag } from '../http/schemas.js';

const oneMoreRequest = flag.default(false).describe('Costs one more request.');

export const lookupRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/profile/:id',
    name: 'readProfile',
    summary: 'Read a profile from LinkedIn',
    description: 'Spends one profile read. GET /api/people/{id} gives a stored profile for free.',
    headers: ['X-User-Id'],
    params: z.object({
      id: z.string().describe('A public id, a member id or a percent-encoded profile address.'),
    }),
    query: z.strictObject({
      contact: oneMoreRequest,
      followers: oneMoreRequest,
      endorsements: oneMoreRequest,
    }),
    data: profileResultSchema,
    mayDefer: true,
    async handle(call) {
      const input: ProfileLookup = { person: parsePersonAddress(call.params.id), ...call.query };
      const account = await signedInAccount(call);
      return callDirectly<z.infer<typeof profileResultSchema>>(call, {
        kind: 'profile',
        accountId: account.id,
        input,
        summary: 'Read one profile',
      });
    },
  }),
  route({
    method: 'GET',
    path: '/search/people',
    name: 'searchPeople',
    summary: 'Search LinkedIn for people',
    description: 'Spends one search page. Give several values of a filter with commas between them.',
    headers: ['X-User-Id'],
    query: peopleFiltersSchema.extend({
      limit: z.coerce.number().int().min(1).max(49).default(10),
      cursor: cursorSchema,
    }),
    data: searchResultSchema,
    mayDefer: true,
    async handle(call) {
      const { limit, cursor = 0, ...filters } = call.query;
      if (Object.keys(filters).length === 0) {
        throw new AndanteError(
          'invalid_request',
          'The search has no keywords and no filter.',
          'Add at least one, such as ?keywords=planner.',
        );
      }
      if (cursor >= SEARCH_CEILING) {
        throw new AndanteError(
          'invalid_request',
          `LinkedIn serves only the first ${SEARCH_CEILING} hits.`,
          'Narrow the search with a filter.',
        );
      }
      const input: PeopleSearch = { filters, start: cursor, count: limit };
      const account = await signedInAccount(call);
      return callDirectly<z.infer<typeof searchResultSchema>>(call, {
        kind: 'search',
        accountId: account.id,
        input,
        summary: 'Search for people',
      });
    },
  }),
];
