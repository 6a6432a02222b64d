import type { FastifyRequest } from 'fastify';
import type { Store } from '../../core/store/store.js';
import type { Route } from './route.js';

/**
 * How many connections each kind of request leaves for the more urgent kinds. The last one is for authentication, the outbox
 * and the health checks, which belong to no tenant.
 */
const LEAVES_FREE = { slow: 4, ordinary: 2, stopping: 1 };

function stopsWork({ path }: Route): boolean {
  return /\/(pause|cancel|stop|hold)$/.test(path);
}

/** The query and the body have not been validated yet. */
function kindOf(route: Route, { query, body }: FastifyRequest): keyof typeof LEAVES_FREE {
  const pausesAccount = route.method === 'PATCH' && (body as { paused?: unknown } | null)?.paused === true;
  if (stopsWork(route) || pausesAccount) return 'stopping';
  const isSearch = Boolean((query as { q?: unknown }).q);
  const isDownload = Array.isArray(route.data);
  return isSearch || isDownload || route.takesFile ? 'slow' : 'ordinary';
}

/** Limits a request to a share of the connections. A tenant has one for each kind of request, so a pause never waits for a search. */
export function storeForRequest(
  store: Store,
  tenantId: string,
  route: Route,
  request: FastifyRequest,
): Store {
  const kind = kindOf(route, request);
  return store.within(
    { name: `${tenantId} ${kind}`, leavesFree: LEAVES_FREE[kind] },
    { stopsWorkOf: kind === 'stopping' ? tenantId : undefined },
  );
}
