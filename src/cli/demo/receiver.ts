import { createHmac, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { WebhookBody } from '../../domain/webhook.js';

export interface Receiver {
  url: string;
  secret: string;
  /** Only deliveries whose signature was right. */
  verified: WebhookBody[];
  close(): void;
}

export async function startReceiver(): Promise<Receiver> {
  const secret = randomBytes(32).toString('hex');
  const verified: WebhookBody[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const isSigned =
      request.headers['x-webhook-signature'] === createHmac('sha256', secret).update(body).digest('hex');
    if (isSigned) verified.push(JSON.parse(body));
    response.writeHead(isSigned ? 204 : 401).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/events`,
    secret,
    verified,
    close: (): void => server.close().closeAllConnections(),
  };
}
