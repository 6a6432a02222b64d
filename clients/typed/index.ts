export { Andante, ApiError, type ClientOptions } from '../../api/contract/client.js';
export type { Arguments, Body, Operation, Reply, Request } from '../../api/contract/operations.js';
export {
  type AboutLead,
  applyLeadEvent,
  type LeadDeletion,
  type LeadReport,
} from '../../core/webhooks/lead-events.js';
export { verifyWebhook, type WebhookEvent } from './verify-webhook.js';
