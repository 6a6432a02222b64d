import { z } from 'zod';
import { profileUrl } from '../../domain/person.js';
import { findList, listLeads, listLists } from '../../store/lists.js';
import { type Route, route } from '../http/route.js';
import { found, idParams, nextCursor, pageQuery, timestamp } from '../http/schemas.js';

const text = z.string().nullable();

const listSchema = z.object({ id: z.string(), name: z.string(), size: z.number(), createdAt: timestamp });

const leadSchema = z.object({
  personId: z.string(),
  publicId: text,
  memberId: text,
  salesNavId: text,
  profileUrl: z.string(),
  firstName: text,
  lastName: text,
  headline: text,
  company: text,
  title: text,
  fields: z.record(z.string(), z.string()),
});

export const listRoutes: Route[] = [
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
    async handle({ store, tenant, params, query }) {
      const list = await found(findList(store.db, tenant.id, params.id), 'list', '/api/lists');
      const { rows, nextCursor } = await listLeads(store.db, list, query);
      return { list, leads: rows.map((lead) => ({ ...lead, profileUrl: profileUrl(lead) })), nextCursor };
    },
  }),
];
