export { Andante, ApiError, type ClientOptions } from '../../api/contract/client.js';
export type { Arguments, Body, Operation, Reply, Request } from '../../api/contract/operations.js';
export { verifyWebhook, type WebhookEvent } from './verify-webhook.js';
