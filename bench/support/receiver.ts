import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { verifyWebhook, type WebhookEvent } from '../../clients/typed/index.js';

export interface Receiver {
  url: string;
  secret: string;
  /** Those that it took, by id. */
  events: Map<string, WebhookEvent>;
  /** Answers 503 from now on, and asks for this long a wait. With nothing, it takes events again. */
  refuse(retryAfterSeconds?: number): void;
}

/** A webhook endpoint that takes only rightly signed events. */
export async function startReceiver(): Promise<Receiver> {
  const secret = 'the-webhook-secret-of-this-run';
  const events = new Map<string, WebhookEvent>();
  let retryAfter: number | undefined;
  const server = createServer(async (request, response) => {
    if (retryAfter) return void response.writeHead(503, { 'retry-after': String(retryAfter) }).end();
    const event = await text(request)
      .then((body) => verifyWebhook({ body, headers: request.headers, secret }))
      .catch(() => undefined);
    if (event) events.set(event.id, event);
    response.writeHead(event ? 200 : 400).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    secret,
    events,
    refuse(seconds) {
      retryAfter = seconds;
    },
  };
}
