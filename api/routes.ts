import { browserRoutes } from './accounts/browser-routes.js';
import { holidayRoutes } from './accounts/holiday-routes.js';
import { queueRoutes } from './accounts/queue-routes.js';
import { accountRoutes } from './accounts/routes.js';
import { sessionRoutes } from './accounts/session-routes.js';
import { actRoutes } from './actions/act-routes.js';
import { approvalRoutes } from './actions/approval-routes.js';
import { messageRoutes } from './actions/message-routes.js';
import { actionRoutes } from './actions/routes.js';
import { digestRoutes } from './alerts/digest-routes.js';
import { attachmentRoutes } from './attachments/routes.js';
import { draftRoutes } from './campaigns/draft-routes.js';
import { campaignRoutes } from './campaigns/routes.js';
import { crawlRoutes } from './crawl/routes.js';
import { definitionRoutes } from './definitions/routes.js';
import { comparisonRoutes } from './dossiers/comparison-routes.js';
import { dossierRoutes } from './dossiers/routes.js';
import { exportRoutes } from './exports/routes.js';
import type { Route } from './http/route.js';
import { conversationRoutes } from './inbox/conversation-routes.js';
import { feedRoutes } from './inbox/feed-routes.js';
import { inboxRoutes } from './inbox/routes.js';
import { savedReplyRoutes } from './inbox/saved-reply-routes.js';
import { jobRoutes } from './jobs/routes.js';
import { bulkRoutes } from './lists/bulk-routes.js';
import { enrichmentRoutes } from './lists/enrichment-routes.js';
import { listRoutes } from './lists/routes.js';
import { rowRoutes } from './lists/row-routes.js';
import { lookupRoutes } from './lookups/routes.js';
import { operationRoutes } from './operations/routes.js';
import { editRoutes } from './outreach/edit-routes.js';
import { leadControlRoutes } from './outreach/lead-control-routes.js';
import { campaignLeadRoutes } from './outreach/lead-routes.js';
import { questionRoutes } from './outreach/question-routes.js';
import { outreachRoutes } from './outreach/routes.js';
import { settleRoutes } from './outreach/settle-routes.js';
import { textRoutes } from './outreach/text-routes.js';
import { doNotContactRoutes } from './people/do-not-contact-routes.js';
import { personLeadRoutes } from './people/lead-routes.js';
import { peopleRoutes } from './people/routes.js';
import { reportRoutes } from './reports/routes.js';
import { dossierScheduleRoutes } from './schedules/dossier-routes.js';
import { scheduleRoutes } from './schedules/routes.js';
import { attentionRoutes } from './tenants/attention-routes.js';
import { changeRoutes } from './tenants/changes.js';
import { keyRoutes } from './tenants/key-routes.js';
import { privacyRoutes } from './tenants/privacy-routes.js';
import { tenantRoutes } from './tenants/routes.js';
import { sqlUserRoutes } from './tenants/sql-user-routes.js';
import { writeRoutes } from './tenants/write-routes.js';
import { watchRoutes } from './watches/routes.js';
import { eventRoutes } from './webhooks/event-routes.js';
import { webhookRoutes } from './webhooks/routes.js';

const TYPED_ROUTES = {
  Accounts: [...sessionRoutes, ...accountRoutes, ...queueRoutes, ...holidayRoutes, ...browserRoutes],
  Campaigns: [...campaignRoutes, ...draftRoutes, ...definitionRoutes],
  Outreach: [
    ...outreachRoutes,
    ...editRoutes,
    ...campaignLeadRoutes,
    ...leadControlRoutes,
    ...settleRoutes,
    ...questionRoutes,
    ...textRoutes,
    ...approvalRoutes,
  ],
  Inbox: [...inboxRoutes, ...conversationRoutes, ...feedRoutes, ...savedReplyRoutes],
  Reports: reportRoutes,
  Actions: [...messageRoutes, ...actRoutes, ...actionRoutes, ...attachmentRoutes, ...writeRoutes],
  Reads: lookupRoutes,
  LinkedIn: operationRoutes,
  People: [...peopleRoutes, ...crawlRoutes, ...personLeadRoutes],
  Lists: [...listRoutes, ...rowRoutes, ...enrichmentRoutes, ...doNotContactRoutes],
  Dossiers: [...dossierRoutes, ...comparisonRoutes],
  Watches: watchRoutes,
  'Bulk reads': bulkRoutes,
  Schedules: [...scheduleRoutes, ...dossierScheduleRoutes],
  Jobs: [...jobRoutes, ...attentionRoutes],
  Exports: exportRoutes,
  Changes: changeRoutes,
  Privacy: privacyRoutes,
  Webhooks: [...webhookRoutes, ...eventRoutes, ...digestRoutes],
  Keys: keyRoutes,
  Admin: [...tenantRoutes, ...sqlUserRoutes],
};

/** Every route under `/api`, by its heading in the documentation. */
export const ROUTES: Record<string, Route[]> = TYPED_ROUTES;

export type ApiRoute = (typeof TYPED_ROUTES)[keyof typeof TYPED_ROUTES][number];
