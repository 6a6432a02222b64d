import { type Account, getAccount } from '../accounts/store/accounts.js';
import { feedsUnapprovedCampaign } from '../agents/limits.js';
import { AndanteError } from '../errors.js';
import { findList } from '../lists/store/lists.js';
import type { Db } from '../store/database.js';
import { ERASED_MEMBER_ID, hasErasedMark } from '../wording/erased-mark.js';
import type { PauseReason, Settings } from './schedule.js';
import type { Schedule } from './store/schedules.js';
import { listsOf } from './types.js';

/** Why a schedule cannot run. A request gets these as errors, and a scheduled run that meets one pauses its schedule. */
export const OBSTACLES = {
  account_deleted: new AndanteError(
    'conflict',
    "The schedule's account has been deleted.",
    'Choose another account and resume the schedule, or delete it.',
  ),
  list_deleted: new AndanteError(
    'conflict',
    "The schedule's list has been deleted.",
    'Choose another list and resume the schedule, or delete it.',
  ),
  source_erased: new AndanteError(
    'conflict',
    "Someone named in the schedule's settings has been erased.",
    'Check its settings and resume it, or delete it.',
  ),
  needs_approval: new AndanteError(
    'forbidden',
    'This API key needs approval to send, but the schedule would add leads to a campaign that sends without approval.',
    'Turn on approval for that campaign, or have the owner create or resume the schedule.',
  ),
} satisfies Record<Exclude<PauseReason, 'paused' | 'invalid'>, AndanteError>;

export function reasonFor(error: AndanteError): PauseReason {
  const reasons = Object.keys(OBSTACLES) as (keyof typeof OBSTACLES)[];
  return reasons.find((reason) => OBSTACLES[reason] === error) ?? 'invalid';
}

export function assertNamesNobodyErased(settings: Settings): void {
  const text = JSON.stringify(settings);
  if (hasErasedMark(text) || text.includes(ERASED_MEMBER_ID)) throw OBSTACLES.source_erased;
}

export async function getAccountOf(db: Db, { accountId }: Pick<Schedule, 'accountId'>): Promise<Account> {
  if (!accountId) throw OBSTACLES.account_deleted;
  return getAccount(db, accountId);
}

export async function assertListsAreUsable(
  db: Db,
  schedule: Pick<Schedule, 'tenantId' | 'type' | 'settings' | 'needsApproval'>,
): Promise<void> {
  const { fillsListId, readsListId } = listsOf(schedule);
  for (const id of [fillsListId, readsListId])
    if (id && !(await findList(db, schedule.tenantId, id))) throw OBSTACLES.list_deleted;
  if (schedule.needsApproval && fillsListId && (await feedsUnapprovedCampaign(db, { id: fillsListId })))
    throw OBSTACLES.needs_approval;
}
