// Decides which deliveries may post now. The limits protect a slow endpoint, and keep one that hangs, or a tenant with many
// of those, from filling the workers' activity slots.

const MOST_CONNECTIONS = { healthy: 8, failing: 2, tenant: 40 };

/** No more of a webhook's waiting deliveries than this can start at once. */
export const MOST_PER_WEBHOOK = MOST_CONNECTIONS.healthy;

export interface WebhookLoad {
  isFailing: boolean;
  /** How many of its deliveries have a connection. */
  open: number;
  /** The ids of the deliveries that wait for one, in order. */
  waiting: readonly string[];
}

/**
 * Shares out a tenant's free connections, beginning with the webhooks that have the fewest. A webhook always gets its first
 * connection, since a tenant's dead endpoints would otherwise hold up its live ones.
 */
export function chooseDeliveries(webhooks: readonly WebhookLoad[]): string[] {
  const chosen: string[] = [];
  const openInAll = webhooks.reduce((sum, { open }) => sum + open, 0);
  for (let place = 0; place < MOST_PER_WEBHOOK; place++) {
    for (const { isFailing, open, waiting } of webhooks) {
      const next = waiting[place - open];
      const webhookHasRoom = place < MOST_CONNECTIONS[isFailing ? 'failing' : 'healthy'];
      const tenantHasRoom = place === 0 || openInAll + chosen.length < MOST_CONNECTIONS.tenant;
      if (next && webhookHasRoom && tenantHasRoom) chosen.push(next);
    }
  }
  return chosen;
}
