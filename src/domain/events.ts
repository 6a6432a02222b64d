import type { Problem } from './errors.js';
import type { JobKind } from './job.js';

interface AboutJob {
  jobId: string;
  kind: JobKind;
  name: string | null;
}

/** The `data` of each event. An event about an account also carries its `userId`. */
export interface EventData {
  session_expired: { reason: 'signed_out' | 'checkpoint'; message: string };
  job_completed: AboutJob & { result: unknown };
  job_failed: AboutJob & { error: Problem };
  campaign_paused: AboutJob;
  campaign_resumed: AboutJob;
}

export type EventType = keyof EventData;

export const EVENT_TYPES = [
  'session_expired',
  'job_completed',
  'job_failed',
  'campaign_paused',
  'campaign_resumed',
] as const satisfies readonly EventType[];
