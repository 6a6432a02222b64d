import { ACTION_TYPES } from '../actions/action.js';
import type { EventType } from '../webhooks/events.js';

/** Every event that a subject emits, and so every one that a webhook can subscribe to. */
export const EVENT_TYPES: readonly EventType[] = [
  'message_received',
  'message_seen',
  'message_sent',
  'message_edited',
  'message_recalled',
  'message_reacted',
  'connection_received',
  'connection_accepted',
  'post_liked',
  'post_commented',
  'comment_replied',
  ...ACTION_TYPES.flatMap((type) => [`action_${type}_completed`, `action_${type}_failed`] as const),
  'action_unconfirmed',
  'action_send_cancelled',
  'session_expired',
  'operation_unavailable',
  'operation_recovered',
  'job_completed',
  'job_failed',
  'company_changed',
  'campaign_paused',
  'campaign_resumed',
  'lead_replied',
  'lead_reached_step',
  'approval_requested',
  'person_updated',
  'webhook_disabled',
  'webhook_test',
];
