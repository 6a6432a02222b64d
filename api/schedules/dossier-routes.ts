import { z } from 'zod';
import { getAccount } from '../../core/accounts/store/accounts.js';
import { type CompanyRef, labelOf, parseCompanyRef } from '../../core/companies/company.js';
import { durationMs, durationSchema } from '../../core/duration.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { createSchedule } from '../../core/schedules/manage.js';
import { noteRun } from '../../core/schedules/store/runs.js';
import { listSchedules } from '../../core/schedules/store/schedules.js';
import { companiesIn } from '../../core/schedules/types.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { DAY, SECOND } from '../../core/time.js';
import { getDossierJob } from '../dossiers/routes.js';
import { route } from '../http/route.js';
import { idParams } from '../http/schemas.js';
import { removeSchedule } from './routes.js';
import {
  getSchedule,
  presentSchedules,
  type ShownSchedule,
  scheduleSchema,
  showSchedule,
} from './schedule.js';

const dossierScheduleSchema = scheduleSchema
  .extend({ company: z.string(), lastJobId: z.string().nullable() })
  .meta({ title: 'DossierSchedule' });

function withCompany(schedule: ShownSchedule): z.infer<typeof dossierScheduleSchema> {
  const labels = companiesIn(schedule.settings).map((company) => labelOf(parseCompanyRef(company)));
  return { ...schedule, company: labels.join(', '), lastJobId: schedule.runs[0]?.id ?? null };
}

/** The text that gives the same reference again. A bare slug could be taken for a name or a website. */
function textOf({ companyName, companyWebsite, companySlug, companyId = '' }: CompanyRef): string {
  return (
    companyName ??
    companyWebsite ??
    `https://www.linkedin.com/company/${encodeURIComponent(companySlug ?? companyId)}`
  );
}

export const dossierScheduleRoutes = [
  route({
    method: 'POST',
    path: '/dossiers/:id/schedule',
    name: 'scheduleDossier',
    summary: 'Refresh a dossier regularly',
    description: "Creates a schedule with the dossier's settings. The dossier counts as its first run.",
    headers: ['Idempotency-Key'],
    params: idParams,
    body: z.strictObject({ every: durationSchema.describe('At least a day, such as "1w".') }),
    status: 201,
    data: z.object({ schedule: dossierScheduleSchema }),
    async handle(call) {
      const { every } = call.body;
      const job = await getDossierJob(call);
      if (durationMs(every) < (call.tenant.sandbox ? SECOND : DAY))
        throw new AndanteError(
          'invalid_request',
          'A dossier can be refreshed at most once a day.',
          forPrograms('Set `every` to "1d" or more.', 'Choose one day or more.'),
        ).at('every');
      const account = await getAccount(call.store.db, job.accountId ?? '');
      const input = inputOf(job, 'dossier');
      const settings = { ...input, company: textOf(input.company) };
      const { id } = await call.once(async (tx, id) => {
        await createSchedule(tx, account, { id, type: 'dossier', every, settings, needsApproval: false });
        await noteRun(tx, id, [job.id]);
      });
      return { schedule: withCompany(await showSchedule(call, id)) };
    },
  }),
  route({
    method: 'GET',
    path: '/dossier-schedules',
    name: 'listDossierSchedules',
    summary: 'List the schedules that refresh dossiers',
    query: pageQuery,
    data: z.object({ schedules: z.array(dossierScheduleSchema), nextCursor }),
    async handle(call) {
      const page = await listSchedules(call.store.db, { ...call.reach, type: 'dossier' }, call.query);
      const schedules = await presentSchedules(call, page.rows, 1);
      return { schedules: schedules.map(withCompany), nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'DELETE',
    path: '/dossier-schedules/:id',
    name: 'deleteDossierSchedule',
    summary: 'Stop refreshing a dossier',
    params: idParams,
    data: z.object({ id: z.string() }),
    handle: async (call) => removeSchedule(call, await getSchedule(call, call.params.id, 'dossier')),
  }),
];
