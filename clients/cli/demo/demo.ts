import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { sandboxControl } from '../../../sandbox/control-client.js';
import { Andante, verifyWebhook, type WebhookEvent } from '../../typed/index.js';
import type { Runtime } from '../stack/data-dir.js';
import { showCrawl } from './crawl.js';
import { showDossier } from './dossier.js';
import { showInbox } from './inbox.js';
import { showOutreach } from './outreach.js';
import { showSchedule } from './schedule.js';

/** Uses the product as any client would, through its API. */
export async function runDemo(runtime: Runtime): Promise<void> {
  const api = new Andante({ url: runtime.apiUrl, key: runtime.sandboxApiKey });
  const [secret, events]: [string, WebhookEvent[]] = [randomBytes(32).toString('hex'), []];
  const receiver = createServer(async (request, response) => {
    const event = await verifyWebhook({ body: await text(request), headers: request.headers, secret }).catch(
      () => undefined,
    );
    if (event) events.push(event);
    response.writeHead(event ? 204 : 401).end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  try {
    const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/events`;
    const { webhook } = await api.call('POST /webhooks', {
      body: { url, secret, events: ['job_completed', 'message_received', 'person_changed_job'] },
    });
    const { account } = await api.call('PATCH /accounts/:userId', {
      params: { userId: 'sandbox' },
      body: { pace: { inboxPollSeconds: 1 } },
    });
    const stage = { api, events, viewer: account.memberId, sandbox: sandboxControl(runtime.sandboxUrl) };
    const { listId } = await showCrawl(stage);
    await showInbox(stage);
    await showOutreach(stage, listId);
    await showSchedule(stage, listId);
    await showDossier(stage);
    await api.call('DELETE /webhooks/:id', { params: { id: webhook.id } });
  } finally {
    receiver.close().closeAllConnections();
  }
}
