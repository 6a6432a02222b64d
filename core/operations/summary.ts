import { z } from 'zod';
import type { Account } from '../accounts/store/accounts.js';
import { timestamp } from '../schemas.js';
import { isUnavailable } from './health.js';
import { LEARNT_STATES, type LearntId } from './learnt-ids.js';
import { OPERATION_NAMES, OPERATIONS, type Operation, remedyFor } from './operations.js';
import { LEARNABLE } from './sightings.js';

export const operationSchema = z.object({
  operation: z.enum(OPERATION_NAMES),
  reads: z.string(),
  page: z
    .string()
    .nullable()
    .describe('What to open on LinkedIn for a HAR file with its id. Null if it has no id to learn.'),
  status: z
    .enum(['unused', 'working', 'degraded', 'failing', 'unavailable'])
    .describe(
      'The worst of the accounts. `degraded` gives less, `failing` is still tried, and `unavailable` is rested.',
    ),
  lastSuccessAt: timestamp.nullable().describe('To the minute.'),
  failingSince: timestamp.nullable(),
  restingUntil: timestamp.nullable(),
  userIds: z.array(z.string()).describe('The accounts for which it fails.'),
  message: z.string().nullable().describe('The cause.'),
  action: z.string().nullable().describe('The fix.'),
  learntIds: z.array(z.object({ id: z.string(), state: z.enum(LEARNT_STATES) })),
});
type Summary = z.infer<typeof operationSchema>;

const dateOf = (pick: typeof Math.max, times: (number | null | undefined)[]): Date | null => {
  const known = times.flatMap((time) => time ?? []);
  return known.length > 0 ? new Date(pick(...known)) : null;
};

const NEW_IDS = 'New ids were learnt, and its next read tries them. `andante doctor` does that now.';

/** How an operation stands over some accounts. */
export function summarize(
  operation: Operation,
  accounts: readonly Pick<Account, 'userId' | 'operations'>[],
  learnt: readonly LearntId[],
  now: number,
): Summary {
  const healths = accounts.flatMap(({ userId, operations }) =>
    operations[operation] ? { userId, ...operations[operation] } : [],
  );
  const failures = healths.flatMap(({ userId, failing }) => (failing ? { userId, ...failing } : []));
  const learntIds = learnt.filter(({ name }) => LEARNABLE[name].operations.includes(operation));
  const applies: [Summary['status'], boolean][] = [
    ['unavailable', healths.some(isUnavailable)],
    ['failing', failures.length > 0],
    ['degraded', healths.some(({ isDegraded }) => isDegraded)],
    ['working', healths.length > 0],
  ];
  const [status = 'unused'] = applies.find(([, holds]) => holds) ?? [];
  const isWell = status === 'working' || status === 'unused';
  const hasNewIds = learntIds.some(({ state, misses }) => state === 'untried' && misses === 0);
  return {
    operation,
    ...OPERATIONS[operation],
    status,
    lastSuccessAt: dateOf(
      Math.max,
      healths.map(({ workedAt }) => workedAt),
    ),
    failingSince: dateOf(
      Math.min,
      failures.map(({ since }) => since),
    ),
    restingUntil: dateOf(
      Math.min,
      failures.map(({ restsUntil }) => (Number(restsUntil) > now ? restsUntil : null)),
    ),
    userIds: failures.map(({ userId }) => userId),
    message: failures[0]?.message ?? (isWell ? null : 'Only a way that gives less still works.'),
    action: isWell ? null : hasNewIds ? NEW_IDS : remedyFor(operation),
    learntIds,
  };
}
