import type { z } from 'zod';
import { listAccounts } from '../../core/accounts/store/accounts.js';
import { type Columns, columnsNamed, formatQuery, tabular } from '../../core/files/tabular.js';
import { type ReportRow, reportOutreach, reportQuery, reportSchema } from '../../core/reports/outreach.js';
import { STAGES } from '../../core/reports/stages.js';
import { type Call, route } from '../http/route.js';
import { accountFilter, idParams } from '../http/schemas.js';
import { getOutreachCampaign } from '../outreach/routes.js';

const query = reportQuery.extend({ ...accountFilter, campaignId: idParams.shape.id.optional() });

async function reportFor(call: Call<unknown, z.infer<typeof query>>): Promise<z.infer<typeof reportSchema>> {
  const { db } = call.store;
  const { userId, campaignId, timeZone, ...asked } = call.query;
  const scope = await call.scope(userId);
  if (campaignId) await getOutreachCampaign(call, campaignId);
  const zone = timeZone ?? (await listAccounts(db, call.reach, { limit: 1 })).rows[0]?.timeZone ?? 'UTC';
  return reportOutreach(db, { ...scope, campaignId }, { ...asked, timeZone: zone });
}

export const reportRoutes = [
  route({
    method: 'GET',
    path: '/reports/outreach',
    name: 'getOutreachReport',
    summary: 'Count the leads who were invited, accepted, were messaged, replied and are interested',
    description: 'Covers all campaigns and senders, for any range of dates. Direct sends are not counted.',
    headers: ['X-User-Id'],
    query,
    data: reportSchema,
    handle: reportFor,
  }),
  route({
    method: 'GET',
    path: '/exports/reports/outreach',
    name: 'exportOutreachReport',
    summary: 'Download the rows of the outreach report',
    headers: ['X-User-Id'],
    query: query.extend(formatQuery.shape),
    data: formatQuery.shape.format.unwrap().options,
    async handle(call) {
      const { groupBy, format } = call.query;
      const columns: Columns<ReportRow> = [
        [groupBy, ({ name }) => name],
        ...columnsNamed<ReportRow>(...STAGES),
      ];
      return tabular(`results by ${groupBy}`, format, columns, [(await reportFor(call)).rows]);
    },
  }),
];
