import { z } from 'zod';
import { assertFeedsNoCampaign } from '../../core/agents/limits.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { getJob } from '../../core/jobs/store/jobs.js';
import { checkSource, type SourceSettings } from '../../core/lists/check-source.js';
import { COLLECT_KINDS, COLLECT_SCHEMAS, type CollectKind } from '../../core/lists/collect.js';
import { addLeads } from '../../core/lists/lists.js';
import { createSourceJob, listToFill } from '../../core/lists/start-source.js';
import { assertHoursMeet } from '../../core/pacing/hours-meet.js';
import { parseAddresses } from '../../core/people/address.js';
import { importPeople } from '../../core/people/import.js';
import type { TypedRoute } from '../http/route.js';
import { route } from '../http/route.js';
import { nameSchema } from '../http/schemas.js';
import { assertMayChangeList } from '../tenants/account-limit.js';
import { getList, listSchema } from './routes.js';

const startedSchema = z.object({ jobId: z.string(), workflowId: z.string(), list: listSchema });

function bulkRoute<Kind extends CollectKind, const Path extends string>(
  kind: Kind,
  about: { path: Path; name: string; summary: string; description: string },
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
      const { name: givenName, ...settings } = call.body as { name?: string };
      const account = await call.account();
      const source = checkSource(kind, settings as SourceSettings<Kind>);
      assertHoursMeet(account, source.settings.pace, call.store.clock.now());
      const people = parseAddresses(
        (source.kind === 'profiles' && source.settings.profiles) || [],
        'profiles',
      );
      const usualName = kind === 'connection_map' ? `${source.name} of ${account.userId}` : source.name;
      const fillsListId = listToFill(source);
      for (const id of new Set([source.settings.listId, fillsListId])) if (id) await getList(call, id);
      if (fillsListId) await assertMayChangeList(call, fillsListId);
      const needsApproval = fillsListId !== undefined && call.keyScope !== 'write';
      const { id } = await call.once(async (tx, id) => {
        if (needsApproval) await assertFeedsNoCampaign(tx.db, { id: fillsListId });
        const name = givenName ?? usualName;
        const listId = await createSourceJob(tx, account, { ...source, id, name, needsApproval });
        if (people.length === 0) return;
        const personIds = await importPeople(tx, account.tenantId, people);
        await addLeads(
          tx,
          listId,
          personIds.flatMap((personId) => (personId ? { personId } : [])),
        );
      });
      const job = await getJob(call.store.db, id);
      const { listId } = inputOf(job, ...COLLECT_KINDS);
      return { jobId: id, workflowId: job.workflowId, list: await getList(call, listId) };
    },
  });
}

export const bulkRoutes = [
  bulkRoute('people_search', {
    path: '/lists/search',
    name: 'collectSearch',
    summary: 'Create a list from a people search',
    description:
      'Uses one search page for every 25 results. It reads no profiles unless `match` has rules on the profile.',
  }),
  bulkRoute('sales_search', {
    path: '/lists/sales-navigator',
    name: 'collectSalesSearch',
    summary: 'Create a list from a Sales Navigator lead search, saved search or lead list',
    description:
      "The account needs a Sales Navigator seat. Without one, this job fails and the account's other work continues.",
  }),
  bulkRoute('post_responders', {
    path: '/lists/post',
    name: 'collectPostResponders',
    summary: "Create a list of the people who reacted to or commented on a post, or on an author's new posts",
    description:
      'Uses one search page for every 50 responses. Leads get the fields `comment`, `reaction`, `reactionName` and `postUrl`.',
  }),
  bulkRoute('inviters', {
    path: '/lists/invitations',
    name: 'collectInviters',
    summary: 'Create a list of the people whose invitation to the account is pending',
    description:
      "This does not accept the invitations. A campaign's `invite` step accepts a lead's own invitation. Leads get the field `invitationNote`.",
  }),
  bulkRoute('employees', {
    path: '/lists/employees',
    name: 'collectEmployees',
    summary: "Create a list of a company's employees",
    description:
      "A large company's search is split by degree and location, because one search returns at most 1,000 results.",
  }),
  bulkRoute('connection_map', {
    path: '/lists/connections',
    name: 'mapConnections',
    summary: "Create a list of the account's connections",
    description:
      'With `expand`, it also adds their visible connections. GET /api/exports/graphs/{jobId} returns the map as GraphML.',
  }),
  bulkRoute('profiles', {
    path: '/profiles/batch',
    name: 'readProfiles',
    summary: 'Read many profiles',
    description: 'GET /api/exports/people?listId= returns the results.',
  }),
];
