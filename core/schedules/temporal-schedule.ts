// Keeps a Temporal Schedule in step with its row. Postgres decides everything, except that a pause or an unpause from the Temporal UI
// is stored in it.
import { isDeepStrictEqual } from 'node:util';
import {
  type Client,
  type ScheduleDescription,
  type ScheduleHandle,
  ScheduleNotFoundError,
  type ScheduleOptions,
} from '@temporalio/client';
import type { Config } from '../config.js';
import { SEARCH_ATTRIBUTES, type StartCommand } from '../jobs/job.js';
import { searchAttributePairs } from '../jobs/search-attributes.js';
import type { Labeller } from '../labels/labeller.js';
import { priorityOf } from '../priority.js';
import { takeLock } from '../store/locks.js';
import type { Store, Tx } from '../store/store.js';
import type { SearchAttributes } from '../temporal/search-attributes.js';
import { mustLeave, taskQueueOf } from '../temporal/task-queue.js';
import { SECOND } from '../time.js';
import type { ScheduleInput } from './schedule.js';
import { findSchedule, lockSchedule, type Schedule, updateSchedule } from './store/schedules.js';
import { hasMissedRun, intervalOf } from './timetable.js';

const FIRING = 'Start a scheduled run';
const SHORTEST_CATCHUP_WINDOW_MS = 10 * SECOND;

interface Backend {
  store: Store;
  temporal: Client;
  searchAttributes: SearchAttributes;
  labeller: Labeller;
}

interface Synced {
  /** Temporal had lost it, or had it on an older task queue. */
  wasAstray: boolean;
  /** The workflows that it has started, and that are still open. */
  openWorkflowIds: string[];
}

/** What Temporal starts when a run is due. It carries the schedule's id, and none of its settings. */
export function firingCommandOf(schedule: Schedule, workflowId: string): StartCommand {
  const { id, tenantId, accountId } = schedule;
  return {
    type: 'start',
    workflowId,
    workflowType: 'runSchedule',
    input: { scheduleId: id } satisfies ScheduleInput,
    summary: FIRING,
    priority: priorityOf('background', tenantId),
    attributes: { tenantId, accountId },
  };
}

type Options = Omit<ScheduleOptions, 'scheduleId'> & { state: object };

async function optionsOf(
  { searchAttributes, labeller }: Backend,
  tx: Tx,
  config: Config,
  schedule: Schedule,
): Promise<Options> {
  const {
    workflowId,
    workflowType,
    input,
    priority,
    attributes: ids,
  } = firingCommandOf(schedule, schedule.temporalId);
  const { summary, heading, attributes } = await labeller.ofSchedule(tx.db, schedule, FIRING);
  const typedSearchAttributes = searchAttributePairs({ ...(searchAttributes.hasIds && ids), ...attributes });
  const interval = intervalOf(schedule);
  // The SDK sends an action's priority, although the type of these options leaves it out.
  const action = {
    type: 'startWorkflow' as const,
    workflowId,
    workflowType,
    taskQueue: taskQueueOf(config),
    args: [{ ...(heading && { about: heading }), ...input }],
    staticSummary: summary,
    typedSearchAttributes,
    priority,
  };
  return {
    action,
    typedSearchAttributes,
    spec: { intervals: [interval] },
    // Only the last of the runs that an outage has missed lies within this window.
    policies: { overlap: 'SKIP', catchupWindow: Math.max(interval.every, SHORTEST_CATCHUP_WINDOW_MS) },
    state: { paused: schedule.pauseReason !== null, note: summary },
  };
}

function labelsIn({ staticSummary, args, typedSearchAttributes = [] }: Options['action']): unknown[] {
  const pairs = Array.isArray(typedSearchAttributes) ? typedSearchAttributes : typedSearchAttributes.getAll();
  const values = Object.values(SEARCH_ATTRIBUTES).map(
    (name) => pairs.find(({ key }) => key.name === name)?.value,
  );
  return [staticSummary, args, ...values];
}

function isInStep(
  schedule: Schedule,
  { action, spec, state }: ScheduleDescription,
  wanted: Options,
): boolean {
  const intervals = spec.intervals?.map(({ every, offset }) => ({ every, offset: offset ?? 0 }));
  return (
    state.paused === (schedule.pauseReason !== null) &&
    action.taskQueue === wanted.action.taskQueue &&
    isDeepStrictEqual(labelsIn(action), labelsIn(wanted.action)) &&
    isDeepStrictEqual(intervals, [intervalOf(schedule)]) &&
    !spec.calendars?.length
  );
}

async function describe(handle: ScheduleHandle): Promise<ScheduleDescription | undefined> {
  try {
    return await handle.describe();
  } catch (error) {
    if (error instanceof ScheduleNotFoundError) return undefined;
    throw error;
  }
}

/** A status that Temporal has yet to get is the later one, and a schedule that cannot run stays paused. */
function isChangedInTemporal({ pauseReason, statusSentAt }: Schedule, isPaused: boolean): boolean {
  return statusSentAt !== null && pauseReason === (isPaused ? null : 'paused');
}

async function storeStatusFromTemporal(tx: Tx, read: Schedule, isPaused: boolean): Promise<Schedule> {
  if (!isChangedInTemporal(read, isPaused)) return read;
  const schedule = await lockSchedule(tx, read.id);
  if (!schedule || !isChangedInTemporal(schedule, isPaused)) return schedule ?? read;
  return updateSchedule(tx, schedule.id, { pauseReason: isPaused ? 'paused' : null, settledThrough: tx.now });
}

async function noteStatusSent(tx: Tx, sent: Schedule, now: number): Promise<void> {
  if (sent.statusSentAt !== null) return;
  const schedule = await lockSchedule(tx, sent.id);
  if (schedule?.pauseReason === sent.pauseReason)
    await updateSchedule(tx, sent.id, { statusSentAt: new Date(now) });
}

/** Creates, updates or deletes the Temporal Schedule with this id, as its row requires. Repeating it does no harm. */
export function syncSchedule(backend: Backend, config: Config, temporalId: string): Promise<Synced> {
  const { store, temporal } = backend;
  const handle = temporal.schedule.getHandle(temporalId);
  return store.transact(async (tx) => {
    // This lock orders the calls to Temporal. The row itself stays unlocked, so a pause never waits for them.
    await takeLock(tx, 'schedule', temporalId);
    const found = await describe(handle);
    let schedule = await findSchedule(tx.db, { temporalId });
    const isOnOtherQueue = found !== undefined && found.action.taskQueue !== taskQueueOf(config);
    if (!schedule || (isOnOtherQueue && !mustLeave(found.action.taskQueue, config))) {
      if (found && !schedule) await handle.delete();
      return { wasAstray: false, openWorkflowIds: [] };
    }
    if (found) {
      schedule = await storeStatusFromTemporal(tx, schedule, found.state.paused);
      const options = await optionsOf(backend, tx, config, schedule);
      if (!isInStep(schedule, found, options)) await handle.update(() => options);
    } else {
      const options = await optionsOf(backend, tx, config, schedule);
      const triggerImmediately = schedule.pauseReason === null && hasMissedRun(schedule, tx.now.getTime());
      await temporal.schedule.create({
        ...options,
        scheduleId: temporalId,
        state: { ...options.state, triggerImmediately },
      });
    }
    await noteStatusSent(tx, schedule, store.clock.now());
    return {
      wasAstray: !found || isOnOtherQueue,
      openWorkflowIds: found?.info.runningActions.map(({ workflow }) => workflow.workflowId) ?? [],
    };
  });
}
