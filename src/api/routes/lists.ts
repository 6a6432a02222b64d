import { z } from 'zod';
import { type LeadFacts, leadSchema } from '../../domain/lead.js';
import { profileUrl } from '../../domain/person.js';
import { createList, deleteList, findList, type List, listLeads, listLists } from '../../store/lists.js';
import type { PersonSummary } from '../../store/people.js';
import { encodingSchema } from '../files/encoding.js';
import { openTables } from '../files/table.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, nameSchema, nextCursor, pageQuery, timestamp } from '../http/schemas.js';
import { importLeads } from '../imports/leads.js';
import { ImportReport, importReportSchema } from '../imports/report.js';

export const listSchema = z.object({
  id: z.string(),
  name: z.string(),
  size: z.number(),
  fields: z.array(z.string()).describe('The columns that templates can use.'),
  createdAt: timestamp,
});

export const takingLeads = {
  method: 'POST',
  description:
    'The body is a file: CSV, TSV, plain text, xlsx or JSON, in any common encoding, or simply pasted addresses.',
  headers: ['Idempotency-Key'],
  takesFile: true,
  data: importReportSchema.extend({ list: listSchema }),
} as const;

export function getList({ store, tenant }: Call, id: string): Promise<List> {
  return found(findList(store.db, tenant.id, id), 'list', '/api/lists');
}

export function presentLead(
  personId: string,
  { details, ...lead }: LeadFacts,
  person: PersonSummary,
): z.infer<typeof leadSchema> {
  const names = (lead.firstName ?? lead.lastName) ? lead : person;
  return {
    ...person,
    ...lead,
    ...details,
    personId,
    firstName: names.firstName,
    lastName: names.lastName,
    profileUrl: profileUrl(person),
  };
}

/** Imports the request's file into a list, which is new if it has no id. */
export async function importInto(
  call: Call,
  target: { id: string } | { name: string },
  encoding: string | undefined,
): Promise<z.infer<typeof takingLeads.data>> {
  const file = await openTables(call.file(), encoding);
  const tenantId = call.tenant.id;
  const { id, created } = await call.once(async (tx, id) => {
    if ('name' in target) await createList(tx, { id, tenantId, name: target.name });
    return importLeads(tx, { id: 'id' in target ? target.id : id, tenantId }, file);
  });
  const report =
    created ?? new ImportReport(['This request was made before, and nothing was imported again.']);
  return { ...report, list: await getList(call, 'id' in target ? target.id : id) };
}

export const listRoutes = [
  route({
    ...takingLeads,
    path: '/lists',
    name: 'importList',
    needs: 'write_with_approval',
    summary: 'Make a lead list from a file',
    query: z.strictObject({ name: nameSchema.default('Imported leads'), encoding: encodingSchema }),
    status: 201,
    handle: (call) => importInto(call, { name: call.query.name }, call.query.encoding),
  }),
  route({
    ...takingLeads,
    path: '/lists/:id/leads',
    name: 'addLeads',
    summary: 'Add leads to a list, and so to any campaign that works from it',
    params: idParams,
    query: z.strictObject({ encoding: encodingSchema }),
    handle: async (call) =>
      importInto(call, { id: (await getList(call, call.params.id)).id }, call.query.encoding),
  }),
  route({
    method: 'GET',
    path: '/lists',
    name: 'listLists',
    summary: 'List lead lists, newest first',
    query: pageQuery,
    data: z.object({ lists: z.array(listSchema), nextCursor }),
    async handle({ store, tenant, query }) {
      const { rows, nextCursor } = await listLists(store.db, tenant.id, query);
      return { lists: rows, nextCursor };
    },
  }),
  route({
    method: 'GET',
    path: '/lists/:id/leads',
    name: 'listLeads',
    summary: "List a list's leads",
    params: idParams,
    query: pageQuery,
    data: z.object({ list: listSchema, leads: z.array(leadSchema), nextCursor }),
    async handle(call) {
      const list = await getList(call, call.params.id);
      const { rows, nextCursor } = await listLeads(call.store.db, list.id, call.query);
      return {
        list,
        leads: rows.map(({ personId, lead, person }) => presentLead(personId, lead, person)),
        nextCursor,
      };
    },
  }),
  route({
    method: 'DELETE',
    path: '/lists/:id',
    name: 'deleteList',
    summary: 'Delete a list that nothing uses. Its people stay.',
    params: idParams,
    data: z.object({ id: z.string() }),
    async handle(call) {
      const list = await getList(call, call.params.id);
      await call.store.transact((tx) => deleteList(tx, list));
      return list;
    },
  }),
];
