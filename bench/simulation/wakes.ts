import { DAY, HOUR } from '../../core/time.js';
import { connect } from '../support/accounts.js';
import { listOfStrangers } from '../support/leads.js';
import { type HistoryEvent, timeOf } from '../support/temporal.js';
import { correctRun } from './events.js';
import type { Simulation } from './stack.js';

export interface WakeCounts {
  due: number;
  writes: number;
  /** By the kind of workflow and of wake, such as "lead timers". */
  wakes: Record<string, number>;
}

/**
 * Visits all leads on a Friday at the fast pace, so that their invitations fall due during the weekend. It then counts the
 * wakes of the campaign and its leads on Monday, at the default pace without warm-up.
 */
export async function playWakes(simulation: Simulation, leads: number): Promise<WakeCounts> {
  const { client, sandbox, startedAt } = simulation;
  const friday = startedAt + 4 * DAY;
  await simulation.sleepUntil(friday);
  const account = await connect(simulation, client, 0, ['fast'], 'UTC');
  const { viewer, userId } = account;
  await client.call('POST /inbox/pause');
  // An acceptance wakes its lead for a reason of its own, which is no cost of a write.
  await sandbox.behave({ viewer, acceptPercent: 0 });
  await client.call('POST /campaigns', {
    body: {
      type: 'outreach',
      name: 'Outreach',
      listId: await listOfStrangers(sandbox, client, account, { start: 20_000, count: leads }),
      steps: [{ type: 'visit' }, { type: 'wait', duration: '1d' }, { type: 'invite' }],
    },
  });
  await simulation.sleepUntil(friday + 20 * HOUR);
  const due = new Set((await sandbox.requests({ operation: 'profile' })).map(({ subject }) => subject)).size;
  for (const pace of ['default', { warmUp: false }] as const)
    await client.call('PATCH /accounts/:userId', { params: { userId }, body: { pace } });

  const from = startedAt + 7 * DAY;
  await simulation.sleepUntil(from + DAY);
  const wakes: Record<string, number> = {};
  function count(name: string, events: HistoryEvent[]): void {
    wakes[name] = (wakes[name] ?? 0) + events.filter(({ eventTime }) => timeOf(eventTime) > from).length;
  }
  for (const { kind, runs } of await simulation.histories()) {
    if (kind !== 'lead' && kind !== 'outreach') continue;
    const whose = kind === 'lead' ? 'lead' : 'campaign';
    for (const run of runs) {
      count(`${whose} timers`, correctRun(run).firedTimers);
      count(
        `${whose} signals`,
        run.filter((event) => event.workflowExecutionSignaledEventAttributes),
      );
    }
  }
  return { due, writes: (await sandbox.writes({ viewer })).filter(({ at }) => at > from).length, wakes };
}
