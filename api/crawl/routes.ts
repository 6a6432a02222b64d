import { z } from 'zod';
import { CRAWL_SOURCES, CRAWL_STATES, crawlReasonSchema } from '../../core/crawl/crawl.js';
import { readShortlist, shortlistSortSchema } from '../../core/crawl/shortlist.js';
import { findPaths } from '../../core/crawl/store/entries.js';
import { personSearchSchema } from '../../core/people/search/person-search.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { getCampaign } from '../campaigns/campaign.js';
import { route } from '../http/route.js';
import { flag, idParams } from '../http/schemas.js';
import { identitySchema, pathSchema } from '../people/routes.js';

const entrySchema = identitySchema.extend({
  personId: z.string(),
  state: z.enum(CRAWL_STATES),
  lead: z.boolean(),
  reason: crawlReasonSchema.nullable().describe('Why they are not a lead.'),
  depth: z.number(),
  score: z.number(),
  matched: z.array(z.string()),
  unmet: z.array(z.string()).describe('A description of each rule that they do not meet.'),
  source: z.enum(CRAWL_SOURCES),
  foundThrough: z.string().nullable().describe('The personId of the person who led to them.'),
  foundThroughName: z.string().nullable(),
  path: pathSchema,
});

export const crawlRoutes = [
  route({
    method: 'GET',
    path: '/campaigns/:id/people',
    name: 'listCrawledPeople',
    summary: 'List or search the people that a crawl has found, with their scores',
    params: idParams,
    query: pageQuery.extend({
      cursor: z.string().max(30).optional(),
      sort: shortlistSortSchema.default('found').describe('`score` puts the best first.'),
      state: z.enum(CRAWL_STATES).optional(),
      lead: flag.optional(),
      q: personSearchSchema,
    }),
    data: z.object({ people: z.array(entrySchema), nextCursor }),
    async handle(call) {
      const { db } = call.store;
      const job = await getCampaign(call, call.params.id);
      if (job.kind !== 'crawl') return { people: [], nextCursor: null };
      const { rows, nextCursor } = await readShortlist(db, job, call.query);
      const findings = await findPaths(
        db,
        rows.map(({ personId }) => personId),
        job.id,
      );
      const paths = new Map(findings.map(({ personId, path }) => [personId, path]));
      return { people: rows.map((row) => ({ ...row, path: paths.get(row.personId) ?? [] })), nextCursor };
    },
  }),
];
