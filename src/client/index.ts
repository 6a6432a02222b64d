export { Andante, ApiError, type ClientOptions } from './client.js';
export type { Arguments, Body, Operation, Reply, Request } from './operations.js';
export { verifyWebhook, type WebhookEvent } from './verify-webhook.js';
