import type { Store } from '../../core/store/store.js';
import type { Route } from './route.js';

/** Authentication, the outbox and the health checks belong to no tenant, and always find a connection. */
const KEPT_FOR_THE_SERVER = 1;
const KEPT_FOR_STOPPING = 1;

export function stopsWork({ path }: Route): boolean {
  return /\/(pause|cancel|stop|hold)$/.test(path);
}

/** An account is paused by an edit. The body has not been validated yet. */
function pausesAccount({ method }: Route, body: unknown): boolean {
  return method === 'PATCH' && (body as { paused?: unknown } | null | undefined)?.paused === true;
}

/** Limits a request to its tenant's share of the connections. Stopping work has a share of its own, so it never waits for a search. */
export function storeForRequest(store: Store, tenantId: string, route: Route, body: unknown): Store {
  return stopsWork(route) || pausesAccount(route, body)
    ? store.within({ name: `${tenantId} stopping`, leavesFree: KEPT_FOR_THE_SERVER })
    : store.within({ name: tenantId, leavesFree: KEPT_FOR_THE_SERVER + KEPT_FOR_STOPPING });
}
