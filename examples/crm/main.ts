// A bridge between a CRM and Andante. See docs/crm.md.
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import {
  Andante,
  ApiError,
  applyLeadEvent,
  type LeadDeletion,
  type LeadReport,
  verifyWebhook,
} from 'andante';

/** What the CRM posts when a contact changes. */
interface Contact {
  id: string;
  linkedIn: string;
  stage: 'prospect' | 'customer' | 'lost';
  topic: string;
}

const { ANDANTE_URL = 'http://localhost:3000', ANDANTE_API_KEY = '', CRM_URL, PORT = '4000' } = process.env;
const secret = process.env.WEBHOOK_SECRET ?? '';
if (!CRM_URL || !secret)
  throw new Error("Set CRM_URL to your CRM's API, and WEBHOOK_SECRET to a random text.");
const andante = new Andante({ url: ANDANTE_URL, key: ANDANTE_API_KEY });
const leads = new Map<string, LeadReport | LeadDeletion>();

// The key makes this safe to repeat on every start.
const { campaign } = await andante.call('PUT /definitions', {
  body: {
    definition: {
      key: 'crm-prospects',
      type: 'outreach',
      name: 'Prospects from the CRM',
      keepOpen: true,
      // A tenant with one account need not name it.
      senders: process.env.SENDERS?.split(','),
      steps: [
        { type: 'invite', note: 'Hi {{firstName}}, I would like to hear your view on {{topic}}.' },
        { type: 'message', text: 'Thanks for connecting. Are you open to a short call?' },
      ],
    },
  },
});
const campaignId = campaign?.id ?? '';

/** A prospect becomes a lead, and anyone else is stopped. Both calls can be repeated. */
async function onContact({ id, linkedIn, stage, topic }: Contact): Promise<object> {
  if (stage === 'prospect') {
    const { lead } = await andante.call('PUT /campaigns/:id/leads', {
      params: { id: campaignId },
      body: { externalId: id, profileUrl: linkedIn, fields: { topic } },
    });
    return { status: lead.status, reason: lead.reason };
  }
  try {
    const params = { id: `external:${id}` };
    return {
      stopped: (await andante.call('POST /people/:id/stop', { params, body: { withdraw: true } })).stopped,
    };
  } catch (error) {
    if (error instanceof ApiError && error.code === 'not_found') return { stopped: 0 };
    throw error;
  }
}

/** Writes a lead's latest state to the CRM. If that fails, Andante delivers the event again. */
async function onEvent(data: object): Promise<void> {
  applyLeadEvent(leads, data);
  const lead = 'leadId' in data ? leads.get(String(data.leadId)) : undefined;
  if (lead?.campaignId !== campaignId || lead.status === 'deleted' || !lead.externalId) return;
  const { status, reason, invitedAt, acceptedAt, repliedAt } = lead;
  const response = await fetch(`${CRM_URL}/contacts/${encodeURIComponent(lead.externalId)}`, {
    method: 'PATCH',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ outreach: { status, reason, invitedAt, acceptedAt, repliedAt } }),
    signal: AbortSignal.timeout(5000),
  });
  if (!response.ok) throw new Error(`The CRM answered ${response.status}.`);
}

let lastEvent = Promise.resolve();

async function answer(request: IncomingMessage): Promise<object> {
  const body = await text(request);
  if (request.url === '/contacts') return onContact(JSON.parse(body));
  const { data } = await verifyWebhook({ body, headers: request.headers, secret });
  // One at a time, so that an older state never reaches the CRM after a newer one.
  lastEvent = lastEvent.catch(() => {}).then(() => onEvent(data));
  await lastEvent;
  return {};
}

const server = createServer((request, response) =>
  answer(request).then(
    (result) => response.end(JSON.stringify(result)),
    (error: Error) =>
      response
        .writeHead(error instanceof ApiError ? error.statusCode : 500)
        .end(JSON.stringify({ error: error.message })),
  ),
);
await once(server.listen(Number(PORT), '127.0.0.1'), 'listening');
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
await andante.call('POST /webhooks', { body: { url: `${url}/events`, events: ['*'], secret } });
console.log(`Post contacts to ${url}/contacts`);
