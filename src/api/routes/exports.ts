import { z } from 'zod';
import { AndanteError } from '../../domain/errors.js';
import { fullName, profileUrl } from '../../domain/person.js';
import { findParticipants } from '../../store/conversations.js';
import { listEntries } from '../../store/crawl-entries.js';
import { findJob, type Job } from '../../store/jobs.js';
import { listLeads } from '../../store/lists.js';
import { listMessages } from '../../store/messages.js';
import { findPerson, listPeople } from '../../store/people.js';
import { findProfile, findProfiles } from '../../store/profiles.js';
import { listProspects } from '../../store/prospects.js';
import { graphMl } from '../exports/graphml.js';
import { jsonResume } from '../exports/resume.js';
import { bySeq, columnsNamed, formatQuery, pagesOf, tabular } from '../exports/tabular.js';
import { type Call, Download, route } from '../http/route.js';
import { accountFilter, found, idParams, personRefOf, timePageQuery, wordsQuery } from '../http/schemas.js';
import { getConversation } from '../recipient.js';
import { campaignLeadSchema, presentProspects } from './campaign-leads.js';
import { getCampaign } from './campaigns.js';
import { getList, presentLead } from './lists.js';

const download = { method: 'GET', data: 'file' } as const;
type Format = z.infer<typeof formatQuery>['format'];

function crawlResults({ store }: Call, job: Job, format: Format): Download {
  const pages = pagesOf(async (page) => {
    const { rows, nextCursor } = await listEntries(store.db, job.id, {}, bySeq(page));
    return {
      nextCursor,
      rows: rows.map(({ seq: _seq, jobId: _jobId, connectionsStart: _start, ...entry }) => ({
        ...entry,
        profileUrl: profileUrl(entry),
      })),
    };
  });
  return tabular(
    job.name ?? 'crawl',
    format,
    columnsNamed(
      'profileUrl',
      'firstName',
      'lastName',
      'headline',
      'location',
      'state',
      'lead',
      'score',
      'depth',
      'source',
    ),
    pages,
  );
}

function outreachResults(call: Call, job: Job, format: Format): Download {
  const pages = pagesOf(async (page) => {
    const { rows, nextCursor } = await listProspects(call.store.db, { campaignId: job.id }, bySeq(page));
    return {
      nextCursor,
      rows: (await presentProspects(call, job, rows)).map((lead) => campaignLeadSchema.parse(lead)),
    };
  });
  return tabular(
    job.name ?? 'outreach',
    format,
    columnsNamed(
      'profileUrl',
      'firstName',
      'lastName',
      'company',
      'title',
      'status',
      'reason',
      'sender',
      'invitedAt',
      'acceptedAt',
      'repliedAt',
      'endedAt',
    ),
    pages,
  );
}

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
      const pages = pagesOf(async (page) => {
        const { rows, nextCursor } = await listPeople(db, tenant.id, { q, listId }, bySeq(page));
        const profiles = await findProfiles(
          db,
          rows.map(({ id }) => id),
        );
        const people = rows.map(
          ({
            id,
            publicId,
            memberId,
            salesNavId,
            firstName,
            lastName,
            headline,
            location,
            profileReadAt,
          }) => {
            const profile = profiles.get(id) ?? null;
            const { title, companyName: company } = profile?.positions.find(({ current }) => current) ?? {};
            return {
              id,
              profileUrl: profileUrl({ publicId, memberId, salesNavId }),
              memberId,
              firstName,
              lastName,
              headline,
              location,
              company,
              title,
              email: profile?.contact?.email,
              profileReadAt,
              profile,
            };
          },
        );
        return { rows: people, nextCursor };
      });
      return tabular(
        'people',
        format,
        columnsNamed(
          'profileUrl',
          'memberId',
          'firstName',
          'lastName',
          'headline',
          'location',
          'company',
          'title',
          'email',
          'profileReadAt',
        ),
        pages,
      );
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
      const pages = pagesOf(async (page) => {
        const { rows, nextCursor } = await listLeads(call.store.db, list.id, bySeq(page));
        const leads = rows.map(({ personId, lead, person }) => {
          const { profileUrl, memberId, salesNavId, firstName, lastName, company, title, fields } =
            presentLead(personId, lead, person);
          return {
            profileUrl,
            memberId,
            salesNavId,
            firstName,
            lastName,
            company,
            title,
            linkedinHeadline: person.headline,
            linkedinLocation: person.location,
            fields,
          };
        });
        return { rows: leads, nextCursor };
      });
      type Row = typeof pages extends AsyncIterable<(infer One)[]> ? One : never;
      const own = columnsNamed<Row>(
        'profileUrl',
        'memberId',
        'salesNavId',
        'firstName',
        'lastName',
        'company',
        'title',
        'linkedinHeadline',
        'linkedinLocation',
      );
      for (const name of list.fields)
        own.push([name, ({ fields }) => (Object.hasOwn(fields, name) ? fields[name] : null)]);
      return tabular(list.name, call.query.format, own, pages);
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
      return (job.kind === 'crawl' ? crawlResults : outreachResults)(call, job, call.query.format);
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
      const pages = pagesOf(async ({ limit, after }) => {
        const { rows, nextCursor } = await listMessages(
          db,
          { ...scope, conversationId: conversationId || undefined },
          timePageQuery.parse({ limit, cursor: after }),
          'asc',
        );
        const people = await findParticipants(
          db,
          rows.map((message) => message.conversationId),
        );
        const messages = rows.map(
          ({
            conversationId,
            senderId,
            direction,
            sentAt,
            subject,
            text,
            form,
            sponsored,
            attachments,
            reactions,
          }) => {
            const others = people.filter((person) => person.conversationId === conversationId);
            const sender = others.find(({ personId }) => personId === senderId);
            return {
              conversationId,
              participants: others.map(fullName).join('; '),
              direction,
              sender: sender && fullName(sender),
              senderUrl: sender && profileUrl(sender),
              sentAt,
              subject,
              text,
              form,
              sponsored,
              attachments,
              reactions,
            };
          },
        );
        return { rows: messages, nextCursor };
      });
      return tabular(
        'conversations',
        query.format,
        columnsNamed(
          'conversationId',
          'participants',
          'direction',
          'sender',
          'senderUrl',
          'sentAt',
          'subject',
          'text',
          'form',
          'sponsored',
        ),
        pages,
      );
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
