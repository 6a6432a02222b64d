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

const TOLERANCE_SECONDS = 300;

const bytesOf = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);
const decoded = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** Gives the event if its signature is right and less than five minutes old, and otherwise rejects. */
export async function verifyWebhook({ body, headers, secret }: Delivery): Promise<WebhookEvent> {
  const header = (name: string): string =>
    String((headers instanceof Headers ? headers.get(name) : headers[name]) ?? '');
  const timestamp = header('webhook-timestamp');
  if (!(Math.abs(Date.now() / 1000 - Number(timestamp)) <= TOLERANCE_SECONDS))
    throw new Error('The webhook has no timestamp within five minutes of now.');
  const material = secret.startsWith('whsec_') ? decoded(secret.slice('whsec_'.length)) : bytesOf(secret);
  const key = await crypto.subtle.importKey('raw', material, { name: 'HMAC', hash: 'SHA-256' }, false, [
    'verify',
  ]);
  for (const [, signature = ''] of header('webhook-signature').matchAll(/v1,([A-Za-z\d+/]{43}=)/g)) {
    if (
      await crypto.subtle.verify(
        'HMAC',
        key,
        decoded(signature),
        bytesOf(`${header('webhook-id')}.${timestamp}.${body}`),
      )
    )
      return JSON.parse(body);
  }
  throw new Error("The webhook's signature does not fit the secret.");
}
