import { randomUUID } from 'node:crypto';
import type { Account } from '../accounts/store/accounts.js';
import { AndanteError } from '../errors.js';
import { createList } from '../lists/store/lists.js';
import { assertNotErased } from '../people/store/erased.js';
import { takeLock } from '../store/locks.js';
import type { Tx } from '../store/store.js';
import { versionFrom } from '../version.js';
import { assertListsAreUsable, assertNamesNobodyErased, getAccountOf } from './obstacles.js';
import { MOST_SCHEDULES, NEW_LIST, type ScheduleType, type Settings } from './schedule.js';
import { tellTemporal } from './status.js';
import {
  countSchedules,
  insertSchedule,
  removeSchedule,
  type Schedule,
  type ScheduleChange,
  updateSchedule,
} from './store/schedules.js';
import { listsOf, rulesOf } from './types.js';

interface Request {
  type: ScheduleType;
  name?: string;
  /** Parsed by the schema of its type. */
  settings: Settings;
  needsApproval: boolean;
}

export interface ScheduleEdit extends Partial<Omit<Request, 'type'>> {
  every?: string;
  account?: Account;
}

export function versionOf({ name, every, settings, accountId }: Schedule): string {
  return versionFrom(name, every, settings, accountId);
}

/** Checks what each run is to do, and makes a list for a source that names none. Gives the columns that hold it. */
async function prepareSettings(
  tx: Tx,
  account: Account,
  { type, name, settings: given, needsApproval }: Request,
): Promise<Pick<Schedule, 'fillsListId' | 'readsListId' | 'needsApproval'> & { settings: string }> {
  const { tenantId } = account;
  const rules = rulesOf(type);
  assertNamesNobodyErased(given);
  const { settings, listName = '', people = [] } = rules.check(given, account, tx.now.getTime());
  for (const person of people) await assertNotErased(tx.db, tenantId, person);
  if (rules.fills && settings[rules.fills] === NEW_LIST) {
    const id = randomUUID();
    await createList(tx, { id, tenantId, name: name ?? listName, accountIds: [account.id] });
    settings[rules.fills] = id;
  }
  await assertListsAreUsable(tx.db, { tenantId, type, settings, needsApproval });
  return { ...listsOf({ type, settings }), needsApproval, settings: JSON.stringify(settings) };
}

async function assertRoomForSchedule(tx: Tx, tenantId: string): Promise<void> {
  await takeLock(tx, 'schedules', tenantId);
  if ((await countSchedules(tx.db, tenantId)) < MOST_SCHEDULES) return;
  throw new AndanteError(
    'conflict',
    `A tenant can have at most ${MOST_SCHEDULES} schedules.`,
    'Delete one that you no longer need. One dossier schedule can watch many companies.',
  );
}

/** Stores a schedule, whose next run is due one interval from now. */
export async function createSchedule(
  tx: Tx,
  account: Account,
  { id, every, ...request }: Request & Pick<Schedule, 'id' | 'every'>,
): Promise<Schedule> {
  const { type, name = rulesOf(type).name } = request;
  await assertRoomForSchedule(tx, account.tenantId);
  const schedule = await insertSchedule(tx, {
    ...(await prepareSettings(tx, account, request)),
    id,
    tenantId: account.tenantId,
    accountId: account.id,
    temporalId: `schedule-${type}-${id}`,
    type,
    name,
    every,
    countsFrom: tx.now,
    settledThrough: tx.now,
    createdAt: tx.now,
  });
  tellTemporal(tx, schedule);
  return schedule;
}

/** A campaign that only this schedule kept open can now end. */
function releaseList(tx: Tx, { fillsListId }: Schedule): void {
  if (fillsListId) tx.announce({ type: 'list', listId: fillsListId });
}

/** The change holds from the next run. The caller must hold the schedule's row lock. */
export async function editSchedule(tx: Tx, schedule: Schedule, edit: ScheduleEdit): Promise<void> {
  const { name = schedule.name, every = schedule.every } = edit;
  const isRetimed = every !== schedule.every;
  const change: ScheduleChange = { name, every };
  if (isRetimed) Object.assign(change, { countsFrom: tx.now, settledThrough: tx.now });
  if (edit.settings) {
    const account = edit.account ?? (await getAccountOf(tx.db, schedule));
    const needsApproval = schedule.needsApproval || edit.needsApproval === true;
    const request = { type: schedule.type, name: edit.name, settings: edit.settings, needsApproval };
    Object.assign(change, await prepareSettings(tx, account, request), { accountId: account.id });
  }
  const edited = await updateSchedule(tx, schedule.id, change);
  if (edited.fillsListId !== schedule.fillsListId) releaseList(tx, schedule);
  if (isRetimed || name !== schedule.name) tellTemporal(tx, schedule);
}

/** Its list, its past runs and a run that is under way all stay. The caller must hold the schedule's row lock. */
export async function deleteSchedule(tx: Tx, schedule: Schedule): Promise<void> {
  await removeSchedule(tx, schedule.id);
  releaseList(tx, schedule);
  tellTemporal(tx, schedule);
}
