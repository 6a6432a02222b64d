import type { FastifyInstance } from 'fastify';
import { readGauges, type Sample } from '../core/store/gauges.js';
import type { Store } from '../core/store/store.js';
import { SECOND } from '../core/time.js';
import { remembered } from './http/remembered.js';
import { fileReply } from './openapi/operation.js';

const GAUGES = {
  actions: ['andante_actions', 'Stored actions'],
  waits: ['andante_open_jobs', 'Unfinished jobs, by waiting reason'],
  accounts: ['andante_accounts', 'Accounts, by the state of their session'],
  deliveries: ['andante_webhook_pending', 'Pending webhook deliveries'],
  oldestDelivery: [
    'andante_webhook_oldest_pending_seconds',
    'The age of the oldest pending webhook delivery',
  ],
  outbox: ['andante_outbox', 'Calls to Temporal that are waiting to be sent'],
} as const;

function lineOf(name: string, { value, ...labels }: Sample): string {
  const pairs = Object.entries(labels).map(([label, text]) => `${label}=${JSON.stringify(text)}`);
  return `${name}${pairs.length > 0 ? `{${pairs}}` : ''} ${value}\n`;
}

/** `workerAddress` is that of a worker in this same process, whose metrics are then served here too. */
export function registerMetrics(app: FastifyInstance, store: Store, workerAddress: string | undefined): void {
  // The route takes no key, so it must not cost a query each time.
  const gauges = remembered(5 * SECOND, async () => {
    const read = await readGauges(store.db, new Date(store.clock.now()));
    return Object.entries(GAUGES)
      .flatMap(([key, [name, help]]) => [
        `# HELP ${name} ${help}\n# TYPE ${name} gauge\n`,
        ...read[key as keyof typeof GAUGES].map((sample) => lineOf(name, sample)),
      ])
      .join('');
  });
  app.get(
    '/metrics',
    {
      schema: {
        tags: ['Health'],
        operationId: 'getMetrics',
        summary: 'Get metrics for Prometheus',
        response: { 200: fileReply(['text/plain']) },
      },
    },
    async (_request, reply) => {
      const ofWorker = workerAddress ? await (await fetch(`http://${workerAddress}/metrics`)).text() : '';
      const text = (await gauges()) + ofWorker;
      return reply.type('text/plain; version=0.0.4; charset=utf-8').send(text);
    },
  );
}
