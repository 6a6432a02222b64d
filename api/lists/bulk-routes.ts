import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { parseCompanyRef } from '../../core/dossiers/company.js';
import { AndanteError } from '../../core/errors.js';
import { createJob } from '../../core/jobs/start.js';
import { getJob } from '../../core/jobs/store/jobs.js';
import { COLLECT_SCHEMAS, type CollectKind } from '../../core/lists/collect.js';
import { addLeads } from '../../core/lists/lists.js';
import { createList } from '../../core/lists/store/lists.js';
import { importPeople } from '../../core/people/import.js';
import { queryInSalesUrl } from '../../core/people/sales-search.js';
import type { Tx } from '../../core/store/store.js';
import { assertHoursMeet, parseAddresses } from '../crawl/campaign.js';
import type { TypedRoute } from '../http/route.js';
import { type Call, route } from '../http/route.js';
import { nameSchema } from '../http/schemas.js';
import { getList, listSchema } from './routes.js';

type Body<Kind extends CollectKind> = z.infer<(typeof COLLECT_SCHEMAS)[Kind]>;

interface Plan {
  total: number;
  /** Replaces or adds to the request's own settings. */
  input?: object;
  /** An existing list to work from. Otherwise the job gets a new one. */
  listId?: string;
  fill?(tx: Tx, listId: string): Promise<unknown>;
}

const startedSchema = z.object({ jobId: z.string(), workflowId: z.string(), list: listSchema });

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
      const { name = kind.replace('_', ' '), ...settings } = call.body as Body<Kind> & { name?: string };
      const account = await call.account();
      assertHoursMeet(account, settings.pace, call.store.clock.now());
      const plan = await planOf(call.body as Body<Kind>, call);
      const { id } = await call.once(async (tx, id) => {
        const { tenantId } = account;
        const listId = plan.listId ?? randomUUID();
        await createJob(tx, {
          id,
          tenantId,
          accountId: account.id,
          kind,
          name,
          input: { ...settings, ...plan.input, listId },
          total: plan.total,
          announce: true,
          summary: about.summary,
        });
        if (!plan.listId) await createList(tx, { id: listId, tenantId, name, sourceJobId: id });
        await plan.fill?.(tx, listId);
      });
      const { workflowId, input } = await getJob(call.store.db, id);
      return { jobId: id, workflowId, list: await getList(call, (input as { listId: string }).listId) };
    },
  });
}

function exactlyOne(first: unknown, second: unknown, what: string): void {
  if (!first === !second)
    throw new AndanteError(
      'invalid_request',
      `The request needs either ${what}.`,
      'Give one of them, and not both.',
    );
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
    ({ maxResults }) => ({ total: maxResults }),
  ),
  bulkRoute(
    'sales_search',
    {
      path: '/lists/sales-navigator',
      name: 'collectSalesSearch',
      summary: 'Make a list from a Sales Navigator lead search',
      description: 'Needs a seat. Without one the job fails, and the account goes on.',
    },
    ({ url, keywords, filters, maxResults }) => {
      exactlyOne(url, keywords ?? filters?.length, '`url`, or `keywords` and `filters`');
      // The rest of a pasted address names the owner's session.
      return {
        total: maxResults,
        input: url
          ? { url: `linkedin.com/sales/search/people?query=${encodeURIComponent(queryInSalesUrl(url))}` }
          : {},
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
    ({ company }) => ({ total: 0, input: { companyRef: parseCompanyRef(company) } }),
  ),
  bulkRoute(
    'connection_map',
    {
      path: '/lists/connections',
      name: 'mapConnections',
      summary: "Map the account's connections and whom they visibly know",
      description: 'GET /api/exports/graphs/{jobId} gives the map as GraphML.',
    },
    () => ({ total: 0 }),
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
      exactlyOne(profiles?.length, listId, '`profiles` or `listId`');
      if (listId) return { total: (await getList(call, listId)).size, listId };
      const people = parseAddresses(profiles ?? [], 'profiles');
      const fill = async (tx: Tx, id: string): Promise<number> =>
        addLeads(
          tx,
          id,
          (await importPeople(tx, call.tenant.id, people)).flatMap((personId) =>
            personId ? { personId } : [],
          ),
        );
      return { total: people.length, input: { profiles: undefined }, fill };
    },
  ),
];
