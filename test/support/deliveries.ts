import { randomUUID } from 'node:crypto';
import { recordEvent } from '../../core/webhooks/record-event.js';
import { eventually } from './eventually.js';
import { timelineOf } from './history.js';

/** Emits `job_completed` so many times in one transaction, as a large import or sync emits its events. */
export async function emitBurst(system, user, count) {
  const source = { tenantId: (await user.get('/tenant')).tenant.id, accountId: null };
  await system.store.transact(async (tx) => {
    for (let index = 0; index < count; index++) {
      const data = { jobId: randomUUID(), kind: 'crawl', name: `Crawl ${index}`, result: {} };
      await recordEvent(tx, source, 'job_completed', data);
    }
  });
}

/** Waits until a webhook's deliveries have all arrived, and returns how many activities each one's workflow ran. */
export async function activitiesOfDeliveries(system, user, webhookId) {
  const path = `/webhooks/deliveries?webhookId=${webhookId}`;
  await eventually(async () => (await user.get(`${path}&status=pending&limit=1`)).deliveries.length === 0);
  const counts = [];
  for (const { id } of await user.all(path, 'deliveries')) {
    const timeline = timelineOf(await system.history(`webhook-${id}`));
    counts.push(timeline.filter(({ what }) => what === 'attemptDelivery').length);
  }
  return counts;
}
