import { EVENT_TYPES } from '../../domain/events.js';
import { sandboxControl } from '../../sandbox/control-client.js';
import { apiClient } from '../api-client.js';
import type { Runtime } from '../stack/data-dir.js';
import { showCrawl } from './crawl.js';
import { showDossier } from './dossier.js';
import { showInbox } from './inbox.js';
import { showOutreach } from './outreach.js';
import { startReceiver } from './receiver.js';

/** Uses the product as any client would, through its API. */
export async function runDemo(runtime: Runtime): Promise<void> {
  const api = apiClient({ url: runtime.apiUrl, key: runtime.sandboxApiKey });
  const { account } = await api.patch<{ account: { memberId: string } }>('/accounts/sandbox', {
    pace: { inboxPollSeconds: 1 },
  });
  const receiver = await startReceiver();
  const stage = { api, viewer: account.memberId, sandbox: sandboxControl(runtime.sandboxUrl), receiver };
  try {
    const { url, secret } = receiver;
    const { webhook } = await stage.api.post<{ webhook: { id: string } }>('/webhooks', {
      url,
      secret,
      events: EVENT_TYPES,
    });
    const { listId } = await showCrawl(stage);
    await showInbox(stage);
    await showOutreach(stage, listId);
    await showDossier(stage);
    await stage.api.delete(`/webhooks/${webhook.id}`);
  } finally {
    receiver.close();
  }
}
