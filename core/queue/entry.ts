import type { JobKind } from '../jobs/job.js';
import type { Hold } from '../jobs/waiting.js';
import type { Turn } from '../pacing/rhythm.js';

/** Of the jobs that are ready at the same moment, one of an earlier class goes first. */
export const QUEUE_CLASSES = ['direct', 'follow_up', 'first_approach', 'background', 'watch'] as const;
export type QueueClass = (typeof QUEUE_CLASSES)[number];

/** What decides a job's place in its account's queue. It comes from stored facts, so a job that leaves and returns has the same place. */
export interface Ticket {
  class: QueueClass;
  /** When the job became due. If it is left out, the job is due since its last turn. */
  dueSince?: Date;
  /** A job that must finish first, such as an earlier reply to the same person. */
  followsJobId?: string;
  /** Jobs that give the same name stand in one line, in place of having a line each. */
  sharedLine?: string;
}

/** Such jobs are useless until they are complete, so they run one after another, and ahead of other background work. */
export const WHOLE_RESULT_KINDS: readonly JobKind[] = ['dossier'];
/** They go ahead until they have spent this share of a day's budget, and then take turns with the rest. */
export const FAVOURED_SHARE = 2 / 3;

export type QueuedTurn = Pick<Turn, 'key' | 'kind' | 'isWrite' | 'campaign'>;

/** A job that has asked its account's gate for a turn. Its times are epoch milliseconds. */
export interface QueueEntry {
  jobId: string;
  workflowId: string;
  kind: JobKind;
  /** The campaign of a lead, or else the job itself. */
  ownerId: string;
  /** The entries of one line are held by the same rules, so only the first of them can go next. */
  line: string;
  class: QueueClass;
  turn: QueuedTurn;
  /** An earlier attempt may have spent the budget for this turn, and that must not count against it. */
  mayBePaid: boolean;
  followsJobId: string | null;
  /** The job that it follows has yet to finish. */
  isBehind: boolean;
  dueSince: number;
  /** The order in which the jobs were created, which settles ties. */
  seq: number;
  lastTurnAt: number;
  /** When its line last had a turn. Only the entry that was next in the line at that moment has it. */
  lineServedAt: number;
  /** What its workflow is waiting for. Null if it is on its way to its turn. */
  told: Hold | null;
  /** It was signalled, and has yet to ask again. */
  isCalled: boolean;
}

/** An entry with what the account's rules say of it, if no other job were in its way. */
export interface Contender extends QueueEntry {
  hold: Hold | null;
  /** It goes ahead of the other lines of its class. */
  isFavoured: boolean;
}

/** The wait of a job that holds no time. It is signalled when it can go next. */
export const PARKED: Hold = { reason: 'queue', until: null };

export function isParked(waiting: { reason: string; until: unknown } | null): boolean {
  return waiting?.reason === PARKED.reason && waiting.until === null;
}

/** Each campaign has its own lines, so that campaigns take turns. Direct calls share theirs, and keep their order. */
export function lineOf(queueClass: QueueClass, ownerId: string, { kind, isWrite }: QueuedTurn): string {
  if (queueClass === 'direct') return `direct ${kind}`;
  return `${queueClass} ${ownerId} ${kind} ${isWrite ? 'write' : 'read'}`;
}
