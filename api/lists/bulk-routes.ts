import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { parsePostAddress } from '../../core/actions/action.js';
import { assertFeedsNoCampaign } from '../../core/agents/limits.js';
import { labelOf, parseCompanyRef } from '../../core/companies/company.js';
import { AndanteError } from '../../core/errors.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { createJob } from '../../core/jobs/start.js';
import { getJob } from '../../core/jobs/store/jobs.js';
import { COLLECT_KINDS, COLLECT_SCHEMAS, type CollectKind } from '../../core/lists/collect.js';
import { addLeads } from '../../core/lists/lists.js';
import { nameOfPost, nameOfSalesSearch } from '../../core/lists/source-names.js';
import { addListFields, createList } from '../../core/lists/store/lists.js';
import { assertHoursMeet } from '../../core/pacing/hours-meet.js';
import { parseAddresses } from '../../core/people/address.js';
import { importPeople } from '../../core/people/import.js';
import { POST_FIELDS, POST_PARTS } from '../../core/people/post.js';
import { isSalesAddress, parseSalesAddress } from '../../core/people/sales-address.js';
import { filtersIn, withUrlApart } from '../../core/people/search-address.js';
import { describeSearch } from '../../core/people/search-words.js';
import type { Tx } from '../../core/store/store.js';
import { storableText } from '../../core/text.js';
import type { TypedRoute } from '../http/route.js';
import { type Call, route } from '../http/route.js';
import { nameSchema } from '../http/schemas.js';
import { getList, listSchema } from './routes.js';

type Body<Kind extends CollectKind> = z.infer<(typeof COLLECT_SCHEMAS)[Kind]>;

interface Plan {
  total: number;
  /** Used unless the request gives one. */
  name: string;
  /** Replaces or adds to the request's own settings. */
  input?: object;
  /** If the request turns out to be for another kind of job. */
  kind?: CollectKind;
  /** It reads the list that the request names, and does not add to it. */
  worksFromList?: true;
  fill?(tx: Tx, listId: string): Promise<unknown>;
}

const LONGEST_NAME = 120;

const startedSchema = z.object({ jobId: z.string(), workflowId: z.string(), list: listSchema });

/** A plan unsets the settings that it replaces, which a job of another kind does not know. */
const withoutUnset = (input: object): object =>
  Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined));

function bulkRoute<Kind extends CollectKind, const Path extends string>(
  kind: Kind,
  about: { path: Path; name: string; summary: string; description: string },
  planOf: (body: Body<Kind>, call: Call) => Plan | Promise<Plan>,
): TypedRoute<
  `POST ${Path}`,
  unknown,
  z.input<(typeof COLLECT_SCHEMAS)[Kind]> & { name?: string },
  z.infer<typeof startedSchema>
> {
  return route({
    ...about,
    method: 'POST',
    headers: ['X-User-Id', 'Idempotency-Key'],
    body: (COLLECT_SCHEMAS[kind] as z.ZodObject).extend({
      name: nameSchema.optional(),
    }) as z.ZodType as z.ZodType<unknown, never>,
    status: 202,
    data: startedSchema,
    needs: 'write_with_approval',
    async handle(call) {
      const body = call.body as Body<Kind> & { name?: string; listId?: string };
      const { name: givenName, ...settings } = body;
      const account = await call.account();
      assertHoursMeet(account, settings.pace, call.store.clock.now());
      const plan = await planOf(body, call);
      const name = givenName ?? storableText(plan.name.slice(0, LONGEST_NAME).toWellFormed());
      const given = body.listId && (await getList(call, body.listId)).id;
      const fillsListId = plan.worksFromList ? undefined : given;
      const needsApproval = fillsListId && call.keyScope !== 'write' ? true : undefined;
      const { id } = await call.once(async (tx, id) => {
        const { tenantId } = account;
        const listId = given ?? randomUUID();
        if (needsApproval) await assertFeedsNoCampaign(tx.db, { id: listId });
        await createJob(tx, {
          id,
          tenantId,
          accountId: account.id,
          kind: plan.kind ?? kind,
          name,
          input: withoutUnset({ ...settings, ...plan.input, listId, needsApproval }),
          fillsListId,
          total: plan.total,
          emitsEndEvent: true,
          summary: about.summary,
        });
        if (!given)
          await createList(tx, { id: listId, tenantId, name, sourceJobId: id, accountIds: [account.id] });
        await plan.fill?.(tx, listId);
      });
      const job = await getJob(call.store.db, id);
      const { listId } = inputOf(job, ...COLLECT_KINDS);
      return { jobId: id, workflowId: job.workflowId, list: await getList(call, listId) };
    },
  });
}

function exactlyOne(choices: unknown[], what: string): void {
  if (choices.filter(Boolean).length !== 1)
    throw new AndanteError(
      'invalid_request',
      `The request needs either ${what}.`,
      'Give one of them, and no more.',
    );
}

/** An address with nothing in it but its search. The rest of a pasted one names the owner's session. */
function cleanSalesAddress(url: string): string {
  const search = parseSalesAddress(url);
  if ('query' in search) return `linkedin.com/sales/search/people?query=${encodeURIComponent(search.query)}`;
  return `linkedin.com/sales/${search.kind === 'leadList' ? 'lists/people/' : `search/people?${search.kind}Id=`}${search.id}`;
}

export const bulkRoutes = [
  bulkRoute(
    'people_search',
    {
      path: '/lists/search',
      name: 'collectSearch',
      summary: "Make a list from a search's hits",
      description: 'Spends a search page for each 25 hits, and no profile read.',
    },
    ({ search, url, maxResults: total }) => {
      exactlyOne([search, url], '`search` or `url`');
      const { url: pasted, ...others } = withUrlApart(search ?? { url });
      if (pasted && isSalesAddress(pasted) && Object.keys(others).length === 0) {
        const input = { search: undefined, url: cleanSalesAddress(pasted) };
        return { total, name: nameOfSalesSearch(input), kind: 'sales_search', input };
      }
      const filters = filtersIn({ url: pasted, ...others });
      return {
        total,
        name: `Search: ${describeSearch(filters)}`,
        input: { url: undefined, search: filters },
      };
    },
  ),
  bulkRoute(
    'sales_search',
    {
      path: '/lists/sales-navigator',
      name: 'collectSalesSearch',
      summary: 'Make a list from a Sales Navigator lead search, saved search or lead list',
      description: 'Needs a seat. Without one the job fails, and the account goes on.',
    },
    ({ url, savedSearch, leadList, keywords, filters, maxResults }) => {
      exactlyOne(
        [url, savedSearch, leadList, keywords ?? filters?.length],
        '`url`, `savedSearch`, `leadList`, or `keywords` and `filters`',
      );
      const name = nameOfSalesSearch({ url, savedSearch, leadList, keywords });
      return { total: maxResults, name, input: { url: url && cleanSalesAddress(url) } };
    },
  ),
  bulkRoute(
    'post_responders',
    {
      path: '/lists/post',
      name: 'collectPostResponders',
      summary: 'Make a list of those who reacted to a post or commented on it',
      description:
        'Spends a search page for each 50. Leads get the fields `comment`, `reaction`, `reactionName` and `postUrl`.',
    },
    (body) => {
      const fields = new Set(POST_PARTS.flatMap((part) => (body[part] ? POST_FIELDS[part] : [])));
      if (fields.size === 0)
        throw new AndanteError(
          'invalid_request',
          'Both reactions and comments are off.',
          'Leave at least one on.',
        );
      return {
        total: 0,
        name: nameOfPost(body.post),
        input: { post: parsePostAddress(body.post).postUrn },
        fill: (tx, listId) => addListFields(tx, listId, [...fields]),
      };
    },
  ),
  bulkRoute(
    'employees',
    {
      path: '/lists/employees',
      name: 'collectEmployees',
      summary: "Make a list of a company's people",
      description: "A large company's search is split by degree and place, to get past 1,000 hits.",
    },
    ({ company }) => {
      const companyRef = parseCompanyRef(company);
      return { total: 0, name: `People at ${labelOf(companyRef)}`, input: { companyRef } };
    },
  ),
  bulkRoute(
    'connection_map',
    {
      path: '/lists/connections',
      name: 'mapConnections',
      summary: "Make a list of the account's connections",
      description:
        'With `expand`, it adds whom they visibly know. GET /api/exports/graphs/{jobId} gives the map as GraphML.',
    },
    async (_body, call) => ({ total: 0, name: `Connections of ${(await call.account()).userId}` }),
  ),
  bulkRoute(
    'profiles',
    {
      path: '/profiles/batch',
      name: 'readProfiles',
      summary: 'Read many profiles',
      description: 'GET /api/exports/people?listId= gives the results.',
    },
    async ({ profiles, listId }, call) => {
      exactlyOne([profiles?.length, listId], '`profiles` or `listId`');
      if (listId) return { total: (await getList(call, listId)).size, name: 'Profiles', worksFromList: true };
      const people = parseAddresses(profiles ?? [], 'profiles');
      const fill = async (tx: Tx, id: string): Promise<number> =>
        addLeads(
          tx,
          id,
          (await importPeople(tx, call.tenant.id, people)).flatMap((personId) =>
            personId ? { personId } : [],
          ),
        );
      return { total: people.length, name: 'Profiles', input: { profiles: undefined }, fill };
    },
  ),
];
