import { randomUUID } from 'node:crypto';
import type { StartCommand } from '../jobs/job.js';
import { localTime } from '../pacing/calendar.js';
import { priorityOf } from '../priority.js';
import type { Tx } from '../store/store.js';
import { MINUTE } from '../time.js';
import { recordEvent } from '../webhooks/record-event.js';
import type { LimitReason } from './limit-reason.js';
import { type Account, getAccount } from './store/accounts.js';
import { deleteLimit, type Limit, lockLimit, saveLimit } from './store/limits.js';

// Tells the owner once when LinkedIn begins to limit an account, and once when that ends.

interface LimitKind {
  /** The account's rest that it stands for. */
  rest?: keyof Account['rests'];
  begun(name: string, until: string): string;
  ended(name: string): string;
  /** It ends this long after its time, so that a refusal of the very next request extends it and is no new one. */
  graceMs?: number;
}

const KINDS: Record<LimitReason, LimitKind> = {
  invitation_limit: {
    rest: 'invitation',
    begun: (name, until) =>
      `LinkedIn accepts no more invitations from ${name} for now, usually because of its weekly limit. Invitations resume after ${until}, and other work is not affected.`,
    ended: (name) => `Invitations from ${name} can go out again.`,
  },
  rate_limited: {
    rest: 'all',
    begun: (name, until) => `LinkedIn asked ${name} to slow down. All its work resumes after ${until}.`,
    ended: (name) => `The account of ${name} has rested as LinkedIn asked, and can work again.`,
    graceMs: MINUTE,
  },
  search_limit: {
    rest: 'search',
    begun: (name, until) =>
      `The monthly search allowance of ${name} is used up. Searches resume after ${until}.`,
    ended: (name) => `${name} can search again.`,
  },
  withdrawals_refused: {
    begun: (name) =>
      `LinkedIn refuses to withdraw the invitations of ${name}, so pending ones will pile up until they reach their cap. Withdraw one in a browser. If that works, LinkedIn has changed, and Andante needs an update.`,
    ended: (name) => `LinkedIn no longer rejects the withdrawals of ${name}.`,
  },
};

/** A shorter rest is part of normal work. */
const LONG_REST_MS = 30 * MINUTE;

type Limited = Pick<Account, 'id' | 'tenantId' | 'name' | 'timeZone'>;

const endOf = ({ reason, until }: Limit): number => until.getTime() + (KINDS[reason].graceMs ?? 0);

export function startCommandOfLimit({
  id,
  tenantId,
  accountId,
  reason,
}: Pick<Limit, 'id' | 'tenantId' | 'accountId' | 'reason'>): StartCommand {
  return {
    type: 'start',
    workflowId: `limit-${id}`,
    workflowType: 'accountLimit',
    input: { limitId: id },
    summary: `Report when ${reason} ends`,
    priority: priorityOf('normal', tenantId),
    attributes: { tenantId, accountId },
  };
}

async function reportEnd(tx: Tx, limit: Limit): Promise<void> {
  const { reason, since, accountId } = limit;
  await deleteLimit(tx, limit.id);
  await recordEvent(tx, limit, 'account_recovered', {
    reason,
    since: since.toISOString(),
    message: KINDS[reason].ended((await getAccount(tx.db, accountId)).name),
  });
}

/** Reports a limit, or extends the one that the account already has for this reason. */
export async function beginLimit(
  tx: Tx,
  account: Limited,
  reason: LimitReason,
  until: number,
): Promise<void> {
  const { id: accountId, tenantId, name, timeZone } = account;
  // The request that met this limit may have been quicker than the workflow that ends the last one.
  const last = await lockLimit(tx, { accountId, reason });
  if (last && endOf(last) <= tx.now.getTime()) await reportEnd(tx, last);

  const { rest, begun } = KINDS[reason];
  const time = localTime(until, timeZone).setLocale('en').toFormat('ccc d LLL, HH:mm');
  const message = begun(name, `${time} (${timeZone})`);
  const limit = {
    id: randomUUID(),
    tenantId,
    accountId,
    reason,
    message,
    since: tx.now,
    until: new Date(until),
  };
  if (!(await saveLimit(tx, limit))) return;
  await recordEvent(tx, limit, 'account_limited', {
    reason,
    until: rest ? limit.until.toISOString() : null,
    message,
  });
  tx.afterCommit(startCommandOfLimit(limit));
}

/** Reports one of an account's rests if it is long, or if it is one of so many in a row that they are long together. */
export async function reportRest(
  tx: Tx,
  account: Limited & Pick<Account, 'rests'>,
  rest: keyof Account['rests'],
  timesInARow = 1,
): Promise<void> {
  const reason = (Object.keys(KINDS) as LimitReason[]).find((one) => KINDS[one].rest === rest);
  const until = account.rests[rest] ?? 0;
  if (reason && (until - tx.now.getTime()) * timesInARow >= LONG_REST_MS)
    await beginLimit(tx, account, reason, until);
}

/** For a limit that has ended before its time. */
export async function liftLimit(tx: Tx, accountId: string, reason: LimitReason): Promise<void> {
  const limit = await lockLimit(tx, { accountId, reason });
  if (limit) await reportEnd(tx, limit);
}

/** Gives the time that the limit still has to run, which is 0 once it has ended. */
export async function endLimitIfOver(tx: Tx, id: string): Promise<number> {
  const limit = await lockLimit(tx, { id });
  if (!limit) return 0;
  const leftMs = Math.max(0, endOf(limit) - tx.now.getTime());
  if (leftMs === 0) await reportEnd(tx, limit);
  return leftMs;
}
