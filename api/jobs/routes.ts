import { z } from 'zod';
import { JOB_KINDS, JOB_STATUSES } from '../../core/jobs/job.js';
import { findJob, type Job, listJobs } from '../../core/jobs/store/jobs.js';
import { oneWithProgress, withProgress } from '../../core/progress/progress.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { type Call, route } from '../http/route.js';
import { found, idParams } from '../http/schemas.js';
import { controlJob, describeCommand, jobSchema, pauseBody, presentJob } from './control.js';

const jobParams = z.object({ jobId: idParams.shape.id });

function getJob({ store, tenant, params }: Call<{ jobId: string }>): Promise<Job> {
  return found(findJob(store.db, { tenantId: tenant.id, id: params.jobId }), 'job', '/api/jobs');
}

const CONTROL = {
  method: 'POST',
  needs: 'write_with_approval',
  params: jobParams,
  data: z.object({ job: jobSchema }),
} as const;

export const jobRoutes = [
  route({
    method: 'GET',
    path: '/jobs',
    name: 'listJobs',
    summary: 'List jobs and campaigns, newest first',
    query: pageQuery.extend({ status: z.enum(JOB_STATUSES).optional(), kind: z.enum(JOB_KINDS).optional() }),
    data: z.object({
      jobs: z.array(jobSchema.omit({ result: true }).meta({ title: 'JobSummary' })),
      nextCursor,
    }),
    async handle(call) {
      const { status, kind } = call.query;
      const page = await listJobs(
        call.store.db,
        { ...call.reach, status, kinds: kind && [kind] },
        call.query,
      );
      const jobs = await withProgress(call.store, page.rows);
      return { jobs: jobs.map((job) => presentJob(call, job)), nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'GET',
    path: '/jobs/:jobId',
    name: 'getJob',
    summary: "Show a job's progress, and its result or error",
    params: jobParams,
    data: z.object({ job: jobSchema }),
    handle: async (call) => ({
      job: presentJob(call, await oneWithProgress(call.store, await getJob(call))),
    }),
  }),
  route({
    ...CONTROL,
    ...describeCommand('pause', 'Job'),
    path: '/jobs/:jobId/pause',
    body: pauseBody,
    handle: async (call) => ({
      job: presentJob(call, await controlJob(call, (await getJob(call)).id, 'pause', call.body)),
    }),
  }),
  ...(['resume', 'cancel'] as const).map((command) =>
    route({
      ...CONTROL,
      ...describeCommand(command, 'Job'),
      path: `/jobs/:jobId/${command}`,
      handle: async (call) => ({
        job: presentJob(call, await controlJob(call, (await getJob(call)).id, command)),
      }),
    }),
  ),
];
