import { z } from 'zod';
import { AndanteError } from '../../domain/errors.js';
import { fullName } from '../../domain/person.js';
import { findJob } from '../../store/jobs.js';
import { findPerson } from '../../store/people.js';
import { findProfile } from '../../store/profiles.js';
import { campaignTable } from '../exports/campaign.js';
import { graphMl } from '../exports/graphml.js';
import { listTable } from '../exports/list.js';
import { messagesTable } from '../exports/messages.js';
import { peopleTable } from '../exports/people.js';
import { jsonResume } from '../exports/resume.js';
import { formatQuery } from '../exports/tabular.js';
import { Download, route } from '../http/route.js';
import { accountFilter, found, idParams, personRefOf, wordsQuery } from '../http/schemas.js';
import { getConversation } from '../recipient.js';
import { getCampaign } from './campaigns.js';
import { getList } from './lists.js';

const download = { method: 'GET', data: 'file' } as const;

export const exportRoutes = [
  route({
    ...download,
    path: '/exports/people',
    name: 'exportPeople',
    summary: 'Download stored people, with their profiles',
    query: formatQuery.extend({ q: wordsQuery, listId: idParams.shape.id.optional() }),
    async handle(call) {
      const {
        store: { db },
        tenant,
        query: { format, q, listId },
      } = call;
      if (listId) await getList(call, listId);
      return peopleTable(db, tenant.id, { q, listId }, format);
    },
  }),
  route({
    ...download,
    path: '/exports/people/:id',
    name: 'exportResume',
    summary: 'Download a stored profile as JSON Resume',
    params: z.object({ id: z.string() }),
    async handle({ store, tenant, params }) {
      const person = await found(
        findPerson(store.db, tenant.id, personRefOf(params.id)),
        'stored person',
        '/api/people',
      );
      const { profile } = await found(
        findProfile(store.db, person.id),
        'stored profile',
        '/api/people?hasProfile=true',
      );
      return new Download(`${fullName(profile)} resume`, 'json', [jsonResume(profile)]);
    },
  }),
  route({
    ...download,
    path: '/exports/lists/:id',
    name: 'exportList',
    summary: 'Download a list, in a form that imports again unchanged',
    params: idParams,
    query: formatQuery,
    async handle(call) {
      const list = await getList(call, call.params.id);
      return listTable(call.store.db, list, call.query.format);
    },
  }),
  route({
    ...download,
    path: '/exports/campaigns/:id',
    name: 'exportCampaign',
    summary: "Download a campaign's results",
    params: idParams,
    query: formatQuery,
    async handle(call) {
      const job = await getCampaign(call, call.params.id);
      return campaignTable(call, job, call.query.format);
    },
  }),
  route({
    ...download,
    path: '/exports/conversations',
    name: 'exportConversations',
    summary: 'Download messages, oldest first',
    headers: ['X-User-Id'],
    query: formatQuery.extend({ ...accountFilter, conversationId: z.string().max(500).optional() }),
    async handle(call) {
      const {
        store: { db },
        query,
      } = call;
      const scope = await call.scope(query.userId);
      const conversationId =
        query.conversationId && (await getConversation(db, scope, query.conversationId)).id;
      return messagesTable(db, { ...scope, conversationId: conversationId || undefined }, query.format);
    },
  }),
  route({
    ...download,
    path: '/exports/graphs/:id',
    name: 'exportGraph',
    summary: 'Download a crawl or a connection map as GraphML',
    params: idParams,
    async handle({ store, tenant, params }) {
      const job = await found(findJob(store.db, { tenantId: tenant.id, id: params.id }), 'job', '/api/jobs');
      if (job.kind !== 'crawl' && job.kind !== 'connection_map')
        throw new AndanteError(
          'conflict',
          'Only a crawl or a connection map has a graph.',
          'Give the id of one.',
        );
      return new Download(job.name ?? 'graph', 'graphml', graphMl(store.db, job));
    },
  }),
];
