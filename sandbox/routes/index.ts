import type { Route } from '../http/route.js';
import { alsoViewedRoute } from './also-viewed.js';
import { companyRoutes } from './companies.js';
import { componentRoutes } from './components.js';
import { composeRoute } from './compose.js';
import { connectionRoutes } from './connections.js';
import { invitationRoutes } from './invitations.js';
import { jobRoutes } from './jobs.js';
import { messagingRoutes } from './messaging.js';
import { postRoutes } from './posts.js';
import { profileRoutes } from './profiles.js';
import { responseRoutes } from './responses.js';
import { salesRoutes } from './sales.js';
import { searchRoutes } from './search.js';
import { sendRoute } from './sending.js';
import { socialRoutes } from './social.js';
import { typeaheadRoutes } from './typeahead.js';
import { uploadRoutes } from './uploads.js';

export const ROUTES: Route[] = [
  ...profileRoutes,
  ...componentRoutes,
  alsoViewedRoute,
  ...typeaheadRoutes,
  composeRoute,
  ...jobRoutes,
  ...searchRoutes,
  ...connectionRoutes,
  ...messagingRoutes,
  sendRoute,
  ...uploadRoutes,
  ...invitationRoutes,
  ...socialRoutes,
  ...postRoutes,
  ...responseRoutes,
  ...companyRoutes,
  ...salesRoutes,
];
