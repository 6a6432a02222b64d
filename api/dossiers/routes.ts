import { z } from 'zod';
import { labelOf, parseCompanyRef } from '../../core/companies/company.js';
import {
  createDossiers,
  dossierIdsFor,
  dossierRequestSchema,
  idOfNth,
  MOST_COMPANIES,
} from '../../core/dossiers/create.js';
import { dossierSchema, dossierSettingsSchema } from '../../core/dossiers/dossier.js';
import { companiesOfList } from '../../core/dossiers/list-companies.js';
import { readDossier } from '../../core/dossiers/read.js';
import { htmlReport } from '../../core/dossiers/reports/html.js';
import { markdownReport } from '../../core/dossiers/reports/markdown.js';
import { SENIORITIES } from '../../core/dossiers/seniority.js';
import { findStaff } from '../../core/dossiers/store/dossiers.js';
import { assertExactlyOne } from '../../core/errors.js';
import { Download } from '../../core/files/download.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { findJob, findJobs, getJob, type Job, listJobs } from '../../core/jobs/store/jobs.js';
import { addLeads } from '../../core/lists/lists.js';
import { createList } from '../../core/lists/store/lists.js';
import { assertHoursMeet } from '../../core/pacing/hours-meet.js';
import { withProgress } from '../../core/progress/progress.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, nameSchema, problemSchema } from '../http/schemas.js';
import { jobSchema, presentJob } from '../jobs/control.js';
import { getList, listSchema } from '../lists/routes.js';

const started = z.object({ jobId: z.string().describe("Also the dossier's id."), workflowId: z.string() });
const queuedSchema = started.extend({
  company: z.string().describe('The company as you gave it.'),
  error: problemSchema.optional().describe('Why its dossier has failed, if it already has.'),
});

export function getDossierJob({ store, tenant, params }: Call<{ id: string }>): Promise<Job> {
  return found(
    findJob(store.db, { tenantId: tenant.id, id: params.id }).then((job) =>
      job?.kind === 'dossier' ? job : undefined,
    ),
    'dossier',
    '/api/dossiers',
  );
}

/** The jobs that exist of these, in order, each with what it was asked for by. */
async function queuedAs(
  { store }: Call,
  ids: readonly string[],
  given: readonly string[] = [],
): Promise<z.infer<typeof queuedSchema>[]> {
  const jobs = new Map((await findJobs(store.db, ids)).map((job) => [job.id, job]));
  return ids.flatMap((jobId, index) => {
    const job = jobs.get(jobId);
    if (!job) return [];
    const company = given[index] ?? inputOf(job, 'dossier').company.companyName ?? job.name ?? '';
    return { jobId, workflowId: job.workflowId, company, error: job.error ?? undefined };
  });
}

export const dossierRoutes = [
  route({
    method: 'POST',
    path: '/dossiers',
    name: 'createDossier',
    needs: 'write_with_approval',
    summary: 'Build a dossier on one company or several',
    headers: ['X-User-Id', 'Idempotency-Key'],
    body: dossierRequestSchema.extend({
      listId: idParams.shape.id
        .optional()
        .describe("Uses the companies of this list's rows, instead of `company`."),
      name: nameSchema.optional().describe("The dossier's name until the company is identified."),
    }),
    status: 202,
    data: started.extend({
      jobs: z.array(queuedSchema).describe('One for each company, in the order given.'),
      rowsWithoutCompany: z
        .number()
        .optional()
        .describe('With `listId`, the number of rows that have no company.'),
    }),
    async handle(call) {
      const { company, listId, name, ...settings } = call.body;
      const { db, clock } = call.store;
      const list = listId ? await getList(call, listId) : undefined;
      assertExactlyOne([company, listId], '`company` or `listId`', {
        field: 'company',
        text: 'Enter companies or choose a list, but not both.',
      });
      // With no others to go on with, a bad value is refused.
      if (typeof company === 'string') parseCompanyRef(company);
      const account = await call.account();
      assertHoursMeet(account, settings.pace, clock.now());
      const given = [company ?? []].flat();
      const listed = list && (await companiesOfList(db, list.id));
      const { id } = await call.once(async (tx, id) => {
        await createDossiers(tx, account, {
          id,
          companies: listed?.companies ?? given,
          settings,
          name,
          isByHand: true,
        });
      });
      // When a request is repeated its list may have changed, so the jobs are found by their ids alone.
      const ids = listed
        ? Array.from({ length: MOST_COMPANIES }, (_, index) => idOfNth(id, index))
        : dossierIdsFor(id, given);
      return {
        jobId: id,
        workflowId: (await getJob(db, id)).workflowId,
        jobs: await queuedAs(call, ids, given),
        rowsWithoutCompany: listed?.rowsWithoutCompany,
      };
    },
  }),
  route({
    method: 'GET',
    path: '/dossiers',
    name: 'listDossiers',
    summary: 'List dossiers, newest first',
    query: pageQuery,
    data: z.object({ dossiers: z.array(jobSchema), nextCursor }),
    async handle(call) {
      const { rows, nextCursor } = await listJobs(
        call.store.db,
        { ...call.reach, kinds: ['dossier'] },
        call.query,
      );
      const jobs = await withProgress(call.store, rows);
      return { dossiers: jobs.map((job) => presentJob(call, job)), nextCursor };
    },
  }),
  route({
    method: 'GET',
    path: '/dossiers/:id',
    name: 'getDossier',
    summary: 'Show a dossier, including one that is still running',
    params: idParams,
    data: z.object({
      dossier: dossierSchema,
      settings: dossierSettingsSchema
        .extend({ company: z.string() })
        .describe('Send these to POST /api/dossiers to rebuild the dossier.'),
    }),
    async handle(call) {
      const job = await getDossierJob(call);
      const dossier = await readDossier(call.store.db, job);
      const { company, ...settings } = inputOf(job, 'dossier');
      return { dossier, settings: { ...settings, company: dossier.company?.companyId ?? labelOf(company) } };
    },
  }),
  route({
    method: 'GET',
    path: '/dossiers/:id/report',
    name: 'getDossierReport',
    summary: 'Download a dossier as self-contained HTML, or as Markdown',
    params: idParams,
    query: z.strictObject({ format: z.enum(['html', 'markdown']).default('html') }),
    data: ['html', 'md'],
    async handle(call) {
      const dossier = await readDossier(call.store.db, await getDossierJob(call));
      const name = `${dossier.company?.slug ?? 'company'}-dossier`;
      return call.query.format === 'html'
        ? new Download(name, 'html', [htmlReport(dossier)])
        : new Download(name, 'md', [markdownReport(dossier)]);
    },
  }),
  route({
    method: 'POST',
    path: '/dossiers/:id/list',
    name: 'listFromDossier',
    needs: 'write_with_approval',
    summary: "Make a lead list of a dossier's people",
    headers: ['Idempotency-Key'],
    params: idParams,
    body: z
      .strictObject({
        name: nameSchema,
        seniorities: z.array(z.enum(SENIORITIES)),
        functions: z.array(z.string().max(50)),
        degrees: z.array(z.literal([1, 2, 3])),
      })
      .partial(),
    status: 201,
    data: z.object({ list: listSchema }),
    async handle(call) {
      const job = await getDossierJob(call);
      const { name = job.name ?? 'Dossier', seniorities, functions, degrees } = call.body;
      const staff = (await findStaff(call.store.db, job.id)).filter(
        (one) =>
          one.standing === 'seen' &&
          (seniorities?.includes(one.seniority) ?? true) &&
          (functions?.includes(one.function) ?? true) &&
          (degrees?.some((degree) => degree === one.degree) ?? true),
      );
      const { id } = await call.once(async (tx, id) => {
        await createList(tx, { id, tenantId: job.tenantId, name, accountIds: call.tenant.accountIds });
        await addLeads(
          tx,
          id,
          staff.map(({ personId, title }) => ({ personId, title, company: job.name })),
        );
      });
      return { list: await getList(call, id) };
    },
  }),
];
