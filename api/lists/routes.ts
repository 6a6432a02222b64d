import { z } from 'zod';
import { encodingSchema } from '../../core/files/encoding.js';
import { ImportReport, importReportSchema } from '../../core/files/import-report.js';
import { openTables } from '../../core/files/table.js';
import { fieldRolesSchema } from '../../core/lists/field-roles.js';
import { columnReportSchema } from '../../core/lists/import/fields.js';
import { importLeads } from '../../core/lists/import/leads.js';
import { filePreviewSchema, previewFile } from '../../core/lists/import/preview.js';
import { columnsQuery } from '../../core/lists/import/roles.js';
import { deleteList } from '../../core/lists/lists.js';
import {
  createList,
  findList,
  type List,
  listLists,
  markEdited,
  noteImport,
  renameList,
} from '../../core/lists/store/lists.js';
import { findJobsOnList, findSourcesOf, lockList } from '../../core/lists/store/uses.js';
import { type JobWithProgress, withProgress } from '../../core/progress/progress.js';
import { leftOutIn, leftOutList } from '../../core/results/left-out.js';
import { missingList, missingOfJob } from '../../core/results/missing.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import type { Tx } from '../../core/store/store.js';
import { assertVersion, givenVersion, versionFrom, versionSchema } from '../../core/version.js';
import { deletionRoutes } from '../deletions/deletion-routes.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, nameSchema, wordsQuery } from '../http/schemas.js';
import { jobSchema, presentJob } from '../jobs/control.js';
import { rightsToList } from '../tenants/account-limit.js';

export const listSchema = z.object({
  id: z.string(),
  name: z.string(),
  size: z.number(),
  fields: z.array(z.string()).describe('The columns that templates can use.'),
  fieldRoles: fieldRolesSchema,
  createdAt: timestamp,
});

const versionedListSchema = listSchema.extend({ version: versionSchema });

const withVersion = (list: List): z.infer<typeof versionedListSchema> => ({
  ...list,
  version: versionFrom(list.name),
});

const jobOnListSchema = jobSchema
  .omit({ result: true })
  .extend({
    added: z.number().nullable().describe('How many people a source added, once it has completed.'),
    missing: missingList,
    leftOut: leftOutList,
  })
  .meta({ title: 'ListJob' });

function presentJobOnList(call: Call, job: JobWithProgress): z.infer<typeof jobOnListSchema> {
  const missing = job.kind === 'outreach' ? [] : missingOfJob(job);
  const added = (job.result as { added?: number } | null)?.added ?? null;
  return { ...presentJob(call, job), added, missing, leftOut: leftOutIn(job.result) };
}

export const importQuery = columnsQuery.extend({ encoding: encodingSchema });

export const takingLeads = {
  method: 'POST',
  description:
    'The body is a CSV, TSV, plain text, xlsx or JSON file, or pasted profile URLs. Text is read as UTF-8 unless a byte-order mark or `encoding` says otherwise.',
  headers: ['Idempotency-Key'],
  takesFile: true,
  data: importReportSchema.extend({ list: listSchema, columns: columnReportSchema }),
} as const;

export function getList({ store, tenant }: Call, id: string): Promise<List> {
  return found(findList(store.db, tenant.id, id), 'list', '/api/lists');
}

/** Imports the request's file into a list, which is new if it has no id. */
export async function importInto(
  call: Call,
  target: { id: string } | { name: string },
  { encoding, ...chosen }: z.infer<typeof importQuery>,
  prepare?: (tx: Tx) => Promise<void>,
): Promise<z.infer<typeof takingLeads.data>> {
  const file = await openTables(call.file(), encoding);
  const { id: tenantId, accountIds } = call.tenant;
  const { id, created } = await call.once(async (tx, id) => {
    await prepare?.(tx);
    if ('name' in target) await createList(tx, { id, tenantId, name: target.name, accountIds });
    else await noteImport(tx, target.id, accountIds);
    return importLeads(tx, { id: 'id' in target ? target.id : id, tenantId }, file, chosen);
  });
  const report =
    created?.report ?? new ImportReport(['This request was made before, and nothing was imported again.']);
  return {
    ...report,
    columns: created?.columns ?? [],
    list: await getList(call, 'id' in target ? target.id : id),
  };
}

export const listRoutes = [
  route({
    ...takingLeads,
    path: '/lists',
    name: 'importList',
    needs: 'write_with_approval',
    summary: 'Create a lead list from a file',
    query: importQuery.extend({ name: nameSchema.default('Imported leads') }),
    status: 201,
    handle(call) {
      const { name, ...query } = call.query;
      return importInto(call, { name }, query);
    },
  }),
  route({
    ...takingLeads,
    path: '/lists/:id/leads',
    name: 'addLeads',
    summary: 'Add leads to a list, and to any campaign that uses it',
    params: idParams,
    query: importQuery,
    handle: async (call) => importInto(call, { id: (await getList(call, call.params.id)).id }, call.query),
  }),
  route({
    method: 'POST',
    path: '/lists/preview',
    name: 'previewList',
    needs: 'write_with_approval',
    storesNothing: true,
    summary: 'Preview how the columns of a file would be imported. Nothing is stored.',
    query: importQuery,
    takesFile: true,
    data: filePreviewSchema,
    handle: async ({ file, query: { encoding, ...chosen } }) =>
      previewFile(await openTables(file(), encoding), chosen),
  }),
  route({
    method: 'GET',
    path: '/lists',
    name: 'listLists',
    summary: 'List lead lists, newest first',
    query: pageQuery.extend({ q: wordsQuery.describe('Words to find in the name.') }),
    data: z.object({ lists: z.array(listSchema.extend({ sources: z.array(jobOnListSchema) })), nextCursor }),
    async handle(call) {
      const { store, tenant, reach, query } = call;
      const { rows, nextCursor } = await listLists(store.db, tenant.id, query);
      const jobs = await withProgress(store, await findSourcesOf(store.db, rows, reach.accountIds));
      const lists = rows.map((list) => ({
        ...list,
        sources: jobs
          .filter(({ id, fillsListId }) => id === list.sourceJobId || fillsListId === list.id)
          .map((job) => presentJobOnList(call, job)),
      }));
      return { lists, nextCursor };
    },
  }),
  route({
    method: 'GET',
    path: '/lists/:id',
    name: 'getList',
    summary: 'Show a list, with the campaigns that use it and the jobs that fill it',
    params: idParams,
    data: z.object({
      list: versionedListSchema,
      campaigns: z.array(jobOnListSchema),
      sources: z.array(jobOnListSchema),
      rights: z
        .object({ change: z.boolean(), delete: z.boolean() })
        .describe(
          'Whether this API key may change or delete the list. A key that is limited to some accounts may not.',
        ),
    }),
    async handle(call) {
      const list = await getList(call, call.params.id);
      const onList = await findJobsOnList(call.store.db, list, call.reach.accountIds);
      const jobs = (await withProgress(call.store, onList)).map((job) => presentJobOnList(call, job));
      return {
        list: withVersion(list),
        campaigns: jobs.filter(({ kind }) => kind === 'outreach'),
        sources: jobs.filter(({ kind }) => kind !== 'outreach'),
        rights: await rightsToList(call, list.id),
      };
    },
  }),
  route({
    method: 'PATCH',
    path: '/lists/:id',
    name: 'renameList',
    needs: 'write_with_approval',
    summary: 'Rename a list',
    params: idParams,
    body: z.strictObject({ name: nameSchema, version: givenVersion }),
    data: z.object({ list: versionedListSchema }),
    async handle(call) {
      const { id } = await getList(call, call.params.id);
      const { name, version } = call.body;
      return call.store.transact(async (tx) => {
        const list = await found(lockList(tx, id), 'list', '/api/lists');
        assertVersion(version, withVersion(list).version);
        await renameList(tx.db, id, name);
        await markEdited(tx, id);
        return { list: withVersion({ ...list, name }) };
      });
    },
  }),
  ...deletionRoutes({
    path: '/lists/:id',
    name: 'deleteList',
    summary: 'Delete a list. Its people stay, and so do the leads of its ended campaigns.',
    description: 'Returns 409 while an unfinished campaign or job uses the list.',
    params: idParams,
    data: z.object({ id: z.string() }),
    async prepare(call) {
      const list = await getList(call, call.params.id);
      return (tx) => deleteList(tx, list);
    },
    reply: ({ params }) => params,
  }),
];
