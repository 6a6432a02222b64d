import type { Route } from '../http/route.js';
import { companyRoutes } from './companies.js';
import { componentRoutes } from './components.js';
import { connectionRoutes } from './connections.js';
import { invitationRoutes } from './invitations.js';
import { messagingRoutes } from './messaging.js';
import { postRoutes } from './posts.js';
import { profileRoutes } from './profiles.js';
import { searchRoutes } from './search.js';
import { socialRoutes } from './social.js';

export const ROUTES: Route[] = [
  ...profileRoutes,
  ...componentRoutes,
  ...searchRoutes,
  ...connectionRoutes,
  ...messagingRoutes,
  ...invitationRoutes,
  ...socialRoutes,
  ...postRoutes,
  ...companyRoutes,
];
