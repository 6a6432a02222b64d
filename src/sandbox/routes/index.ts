import type { Route } from '../http/route.js';
import { componentRoutes } from './components.js';
import { connectionRoutes } from './connections.js';
import { profileRoutes } from './profiles.js';
import { searchRoutes } from './search.js';

export const ROUTES: Route[] = [...profileRoutes, ...componentRoutes, ...searchRoutes, ...connectionRoutes];
