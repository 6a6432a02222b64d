import type { Route } from '../http/route.js';
import { accountRoutes } from './accounts.js';
import { campaignRoutes } from './campaigns.js';
import { jobRoutes } from './jobs.js';
import { keyRoutes } from './keys.js';
import { listRoutes } from './lists.js';
import { lookupRoutes } from './lookups.js';
import { peopleRoutes } from './people.js';
import { sessionRoutes } from './session.js';
import { tenantRoutes } from './tenants.js';
import { webhookRoutes } from './webhooks.js';

/** Every route under `/api`, by its heading in the documentation. */
export const ROUTES: Record<string, Route[]> = {
  Accounts: [...sessionRoutes, ...accountRoutes],
  Campaigns: campaignRoutes,
  People: [...lookupRoutes, ...peopleRoutes],
  Lists: listRoutes,
  Jobs: jobRoutes,
  Webhooks: webhookRoutes,
  Keys: keyRoutes,
  Admin: tenantRoutes,
};
