import type { Route } from '../http/route.js';
import { accountRoutes } from './accounts.js';
import { actRoutes } from './act.js';
import { actionRoutes } from './actions.js';
import { approvalRoutes } from './approvals.js';
import { browserRoutes } from './browsers.js';
import { bulkRoutes } from './bulk.js';
import { campaignLeadRoutes } from './campaign-leads.js';
import { campaignRoutes } from './campaigns.js';
import { conversationRoutes } from './conversations.js';
import { doNotContactRoutes } from './do-not-contact.js';
import { dossierRoutes } from './dossiers.js';
import { eventRoutes } from './events.js';
import { exportRoutes } from './exports.js';
import { inboxRoutes } from './inbox.js';
import { jobRoutes } from './jobs.js';
import { keyRoutes } from './keys.js';
import { listRoutes } from './lists.js';
import { lookupRoutes } from './lookups.js';
import { outreachRoutes } from './outreach.js';
import { peopleRoutes } from './people.js';
import { privacyRoutes } from './privacy.js';
import { sessionRoutes } from './session.js';
import { tenantRoutes } from './tenants.js';
import { webhookRoutes } from './webhooks.js';

const TYPED_ROUTES = {
  Accounts: [...sessionRoutes, ...accountRoutes, ...browserRoutes],
  Campaigns: campaignRoutes,
  Outreach: [...outreachRoutes, ...campaignLeadRoutes, ...approvalRoutes],
  Inbox: [...inboxRoutes, ...conversationRoutes],
  Actions: [...actRoutes, ...actionRoutes],
  Reads: lookupRoutes,
  People: peopleRoutes,
  Lists: [...listRoutes, ...doNotContactRoutes],
  Dossiers: dossierRoutes,
  'Bulk reads': bulkRoutes,
  Jobs: jobRoutes,
  Exports: exportRoutes,
  Privacy: privacyRoutes,
  Webhooks: [...webhookRoutes, ...eventRoutes],
  Keys: keyRoutes,
  Admin: tenantRoutes,
};

/** Every route under `/api`, by its heading in the documentation. */
export const ROUTES: Record<string, Route[]> = TYPED_ROUTES;

export type ApiRoute = (typeof TYPED_ROUTES)[keyof typeof TYPED_ROUTES][number];
