import { z } from 'zod';
import { readsInHar } from '../../core/operations/har.js';
import { loadIds } from '../../core/operations/ids.js';
import { forgetIds, learnIds } from '../../core/operations/learn.js';
import { OPERATION_NAMES } from '../../core/operations/operations.js';
import { recheckFailingReads } from '../../core/operations/recheck.js';
import { reportSchema } from '../../core/operations/report.js';
import { LEARNABLE } from '../../core/operations/sightings.js';
import { findHealths } from '../../core/operations/store/healths.js';
import { findLearntIds } from '../../core/operations/store/learnt-ids.js';
import { findMisses } from '../../core/operations/store/unread-answers.js';
import { operationSchema, summarize } from '../../core/operations/summary.js';
import { VERSION } from '../../core/package.js';
import { DAY } from '../../core/time.js';
import { route } from '../http/route.js';
import { accountFilter } from '../http/schemas.js';

const HAR_LIMIT_MB = 100;

export const operationRoutes = [
  route({
    method: 'GET',
    path: '/operations',
    name: 'listOperations',
    summary: 'List the reads of LinkedIn, with their status and the fix for each that fails',
    headers: ['X-User-Id'],
    query: z.strictObject(accountFilter),
    data: z.object({ operations: z.array(operationSchema) }),
    async handle({ store, tenant, scope, query }) {
      const accounts = await findHealths(store.db, await scope(query.userId));
      const learnt = await findLearntIds(store.db, tenant.id);
      return {
        operations: OPERATION_NAMES.map((name) => summarize(name, accounts, learnt, store.clock.now())),
      };
    },
  }),
  route({
    method: 'POST',
    path: '/operations/ids',
    name: 'learnIds',
    summary: "Learn the current ids of LinkedIn's reads from a HAR file",
    description: `The body is the file, of up to ${HAR_LIMIT_MB} MB. Only the ids are kept. Jobs that wait for an unavailable read retry at once, and every other failing read is tested.`,
    takesFile: 'secret',
    data: z.object({
      seen: z
        .number()
        .describe('How many ids for supported reads the file contains, including those already known.'),
      learnt: z.array(z.object({ name: z.string(), id: z.string(), operations: z.array(z.string()) })),
      checks: z
        .array(z.object({ userId: z.string(), jobId: z.string() }))
        .describe('The jobs that test the failing reads, one for each affected account.'),
    }),
    async handle({ store, tenant, config, inTurn, secretFile }) {
      const sightings = await inTurn(tenant.id, async () =>
        (await readsInHar(secretFile(HAR_LIMIT_MB))).map(({ name, id }) => ({ name, id })),
      );
      const known = loadIds(config.ANDANTE_LINKEDIN_IDS);
      const { learnt, checks } = await store.transact(async (tx) => ({
        learnt: await learnIds(tx, tenant.id, { sightings, source: 'har', known }),
        checks: sightings.length > 0 ? await recheckFailingReads(tx, tenant.id) : [],
      }));
      return {
        checks,
        seen: sightings.length,
        learnt: learnt.map((one) => ({ ...one, operations: LEARNABLE[one.name].operations })),
      };
    },
  }),
  route({
    method: 'DELETE',
    path: '/operations/ids',
    name: 'forgetIds',
    summary: 'Delete all learned ids',
    data: z.object({ forgotten: z.number() }),
    handle: async ({ store, tenant }) => ({
      forgotten: await store.transact((tx) => forgetIds(tx, tenant.id)),
    }),
  }),
  route({
    method: 'GET',
    path: '/operations/report',
    name: 'getOperationsReport',
    summary: 'Get the responses from the last week that Andante could not read, for a bug report',
    description: 'Every name, id and text in them has been replaced.',
    headers: ['X-User-Id'],
    data: reportSchema,
    async handle({ store, account }) {
      const since = new Date(store.clock.now() - 7 * DAY);
      return { version: VERSION, answers: await findMisses(store.db, (await account()).id, since) };
    },
  }),
];
