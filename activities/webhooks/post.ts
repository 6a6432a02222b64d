import { request } from 'undici';
import { basicAuthorization } from '../../core/network.js';
import { redactText } from '../../core/redact.js';
import { storableText } from '../../core/text.js';
import { isoTime, parseRetryAfter, SECOND } from '../../core/time.js';
import type { Surroundings } from '../../core/webhooks/event-words.js';
import { slackHookAt } from '../../core/webhooks/slack.js';
import type { Endpoint } from '../../core/webhooks/store/webhooks.js';
import { type DeliveryAttempt, isDelivered, type WebhookBody } from '../../core/webhooks/webhook.js';
import type { Dependencies } from '../dependencies.js';
import { signatureHeaders } from './signature.js';

const TIMEOUT_MS = 15 * SECOND;
const REPLY_BYTES_KEPT = 500;

async function startOf(body: AsyncIterable<Buffer>): Promise<string> {
  let start = Buffer.alloc(0);
  try {
    for await (const chunk of body) {
      start = Buffer.concat([start, chunk]);
      if (start.length >= REPLY_BYTES_KEPT) break;
    }
  } catch {
    // The status has been given, and stands.
  }
  return storableText(start.subarray(0, REPLY_BYTES_KEPT).toString());
}

/** An error page often repeats the path that it was asked for. */
function withoutSecrets(reply: string, { url, secrets }: Endpoint): string {
  const { pathname, search, password } = new URL(url.reveal());
  const hidden = [
    ...`${pathname}${search}`.split(/[/?&=]/),
    password,
    ...secrets.map((secret) => secret.reveal()),
  ];
  return redactText(
    hidden.filter((part) => part.length >= 6).reduce((text, part) => text.replaceAll(part, '***'), reply),
  );
}

/** Posts an event once. The result never contains the URL. */
export async function postEvent(
  { webhookDispatcher, store }: Dependencies,
  endpoint: Endpoint,
  event: WebhookBody,
  surroundings: Surroundings,
): Promise<DeliveryAttempt & { retryAfterMs?: number }> {
  const [now, startedAt] = [store.clock.now(), performance.now()];
  const timing = (): Pick<DeliveryAttempt, 'at' | 'durationMs'> => ({
    at: isoTime(now),
    durationMs: Math.round(performance.now() - startedAt),
  });
  const url = new URL(endpoint.url.reveal());
  const body = JSON.stringify(
    endpoint.format === 'slack' ? slackHookAt(url).bodyOf(event, surroundings) : event,
  );
  const authorization = basicAuthorization(url);
  try {
    const {
      statusCode,
      headers,
      body: reply,
    } = await request(url, {
      dispatcher: webhookDispatcher,
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'user-agent': 'Andante',
        ...(authorization && { authorization }),
        ...signatureHeaders(endpoint.secrets, event.id, body, now),
      },
      body,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const response = withoutSecrets(await startOf(reply), endpoint);
    const error = isDelivered(statusCode, endpoint) ? null : `HTTP ${statusCode}`;
    return {
      ...timing(),
      statusCode,
      response,
      error,
      retryAfterMs: parseRetryAfter(headers['retry-after'], now),
    };
  } catch (error) {
    const { code, name } = error as NodeJS.ErrnoException;
    return { ...timing(), statusCode: null, response: null, error: typeof code === 'string' ? code : name };
  }
}
