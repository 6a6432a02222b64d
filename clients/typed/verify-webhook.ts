import { Webhook } from 'standardwebhooks';
import type { EventData, EventType } from '../../core/webhooks/events.js';

export type WebhookEvent = {
  [Type in EventType]: {
    id: string;
    event: Type;
    tenantId: string;
    tenantName: string;
    timestamp: string;
    data: EventData[Type] & { userId?: string };
  };
}[EventType];

export interface Delivery {
  /** Exactly as it arrived. */
  body: string;
  headers: Headers | Record<string, string | string[] | undefined>;
  secret: string;
}

/** Returns the event if its signature is right and less than five minutes old, and otherwise rejects. */
export async function verifyWebhook({ body, headers, secret }: Delivery): Promise<WebhookEvent> {
  const byName = headers instanceof Headers ? Object.fromEntries(headers) : headers;
  const verifier = secret.startsWith('whsec_')
    ? new Webhook(secret)
    : new Webhook(new TextEncoder().encode(secret), { format: 'raw' });
  return verifier.verify(body, byName as Record<string, string>) as WebhookEvent;
}
