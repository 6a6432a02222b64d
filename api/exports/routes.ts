import { z } from 'zod';
import { CRAWL_STATES } from '../../core/crawl/crawl.js';
import { crawlTable } from '../../core/crawl/export.js';
import { graphMl } from '../../core/crawl/graphml.js';
import { shortlistSortSchema } from '../../core/crawl/shortlist.js';
import { AndanteError } from '../../core/errors.js';
import { Download } from '../../core/files/download.js';
import { formatQuery } from '../../core/files/tabular.js';
import { messagesTable } from '../../core/inbox/export.js';
import { findJob } from '../../core/jobs/store/jobs.js';
import { listTable } from '../../core/lists/export.js';
import { campaignLeadSchema } from '../../core/outreach/campaign-lead.js';
import { outreachTable } from '../../core/outreach/export.js';
import { peopleTable } from '../../core/people/export.js';
import { peopleQuery } from '../../core/people/find-people.js';
import { jsonResume } from '../../core/people/resume.js';
import { personSearchSchema } from '../../core/people/search/person-search.js';
import { findPerson } from '../../core/people/store/people.js';
import { findProfile } from '../../core/people/store/profiles.js';
import { fullName } from '../../core/wording/full-name.js';
import { getConversation } from '../actions/recipient.js';
import { getCampaign } from '../campaigns/campaign.js';
import { route } from '../http/route.js';
import { accountFilter, flag, found, idParams, personRefOf, withQuery } from '../http/schemas.js';
import { getList } from '../lists/routes.js';

const download = { method: 'GET', data: formatQuery.shape.format.unwrap().options } as const;

export const exportRoutes = [
  route({
    ...download,
    path: '/exports/people',
    name: 'exportPeople',
    summary: 'Download stored people, with their profiles',
    query: formatQuery.extend({ ...peopleQuery, listId: idParams.shape.id.optional() }),
    async handle(call) {
      const {
        store: { db, clock },
        tenant,
        query: { format, ...filter },
      } = call;
      if (filter.listId) await getList(call, filter.listId);
      return peopleTable(db, tenant.id, filter, format, new Date(clock.now()));
    },
  }),
  route({
    ...download,
    path: '/exports/people/:id',
    name: 'exportResume',
    data: ['json'],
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
    description:
      "With `with=profile` it has the imported file's columns in their order, and then the profile's.",
    params: idParams,
    query: formatQuery.extend({ q: personSearchSchema, with: withQuery }),
    async handle(call) {
      const list = await getList(call, call.params.id);
      return listTable(call.store.db, list, call.query);
    },
  }),
  route({
    ...download,
    path: '/exports/campaigns/:id',
    name: 'exportCampaign',
    summary: "Download a campaign's results",
    params: idParams,
    query: formatQuery.extend({
      lead: flag.optional().describe('For a crawl.'),
      state: z.enum(CRAWL_STATES).optional().describe('For a crawl.'),
      sort: shortlistSortSchema
        .optional()
        .describe('For a crawl. By default, the highest score comes first.'),
      status: campaignLeadSchema.shape.status.optional().describe('For outreach.'),
      q: personSearchSchema,
    }),
    async handle(call) {
      const { format, lead, state, sort, status, q } = call.query;
      const job = await getCampaign(call, call.params.id);
      const others = job.kind === 'crawl' ? { status } : { lead, state, sort };
      const [unfit] = Object.entries(others).find(([, value]) => value !== undefined) ?? [];
      if (unfit)
        throw new AndanteError(
          'invalid_request',
          `The filter \`${unfit}\` does not apply to this type of campaign.`,
          'A crawl takes `lead`, `state` and `sort`, and outreach takes `status`. Both take `q`.',
        );
      return job.kind === 'crawl'
        ? crawlTable(call.store.db, job, { lead, state, q, sort: sort ?? 'score' }, format)
        : outreachTable(call.store.db, job, { status, q }, format);
    },
  }),
  route({
    ...download,
    path: '/exports/conversations',
    name: 'exportConversations',
    summary: 'Download messages, oldest first',
    headers: ['X-User-Id'],
    query: formatQuery.extend({
      ...accountFilter,
      conversationId: z.string().max(500).optional(),
      person: z
        .string()
        .optional()
        .describe(
          'Only the conversations that this person takes part in. Their id here, or any LinkedIn id or URL.',
        ),
    }),
    async handle(call) {
      const {
        store: { db },
        query,
      } = call;
      const scope = await call.scope(query.userId);
      const conversationId =
        query.conversationId && (await getConversation(db, scope, query.conversationId)).id;
      const person =
        query.person === undefined
          ? undefined
          : await found(
              findPerson(db, scope.tenantId, personRefOf(query.person)),
              'stored person',
              '/api/people',
            );
      const filter = { ...scope, conversationId: conversationId || undefined, personId: person?.id };
      return messagesTable(db, filter, query.format);
    },
  }),
  route({
    ...download,
    path: '/exports/graphs/:id',
    name: 'exportGraph',
    data: ['graphml'],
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
