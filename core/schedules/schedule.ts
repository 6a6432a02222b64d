export const SCHEDULE_TYPES = [
  'search',
  'sales_navigator',
  'crawl',
  'post',
  'invitations',
  'profiles',
  'dossier',
] as const;
export type ScheduleType = (typeof SCHEDULE_TYPES)[number];

/** The owner asks for `paused`. For any other reason, a schedule pauses itself. */
export const PAUSE_REASONS = [
  'paused',
  'account_deleted',
  'list_deleted',
  'source_erased',
  'needs_approval',
  'invalid',
] as const;
export type PauseReason = (typeof PAUSE_REASONS)[number];

export const MOST_SCHEDULES = 200;

/** In place of a list's id, it has the schedule make the list. */
export const NEW_LIST = 'new';

/** The body of the one-off request that each run makes. */
export type Settings = Record<string, unknown>;

/** What a Temporal Schedule gives its workflow. */
export interface ScheduleInput {
  scheduleId: string;
}

/** What became of one firing of a Temporal Schedule. */
export interface Firing {
  jobIds: string[];
  skipped: PauseReason | 'deleted' | 'last_run_open' | 'too_many_jobs' | null;
}
