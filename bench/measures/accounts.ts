import { setTimeout as delay } from 'node:timers/promises';
import pg from 'pg';
import { connect } from '../support/accounts.js';
import { inParallel } from '../support/async.js';
import { firstWorker, startCluster } from '../support/cluster.js';
import { startCrawls } from '../support/crawls.js';
import { peakMegabytes, percentile, type Result } from '../support/figures.js';
import { type History, temporalClient } from '../support/temporal.js';
import { range } from '../support/values.js';

const [ACCOUNTS, FEW, WINDOW_MS] = [1000, 40, 240_000];

/**
 * At the default pace an account works for about 10 minutes and rests for 12. This puts each at a
 * point of its own in that cycle, as they are once they have run for a while.
 */
const SPREAD_OVER_THE_CYCLE = `
  update accounts set last_action_at = now(), rhythm = rhythm || jsonb_build_object(
    'onBreak', seq % 100 < 56, 'gapMs', case when seq % 100 < 56 then (seq % 100) * 750000 / 56 else 0 end,
    'actionsBeforeBreak', case when seq % 100 < 56 then 25 else 1 + seq % 25 end,
    'longBreakAt', floor(extract(epoch from now()) * 1000) + 7200000)
  where user_id = any($1)`;

const millis = (time?: { seconds?: unknown; nanos?: number | null } | null): number =>
  Number(time?.seconds ?? 0) * 1000 + (time?.nanos ?? 0) / 1e6;

/** For each timer due in the window: how long after that its step began. One whose step never began counts until now. */
function latenessIn(history: History, [from, to]: [number, number]): number[] {
  const events = history.events ?? [];
  return events.flatMap((event, index) => {
    const timer = event.timerStartedEventAttributes;
    const dueAt = timer && millis(event.eventTime) + millis(timer.startToFireTimeout);
    if (!(dueAt && dueAt >= from && dueAt <= to)) return [];
    const next = events
      .slice(index)
      .find((later) => later.activityTaskStartedEventAttributes || later.timerCanceledEventAttributes);
    return next?.timerCanceledEventAttributes ? [] : (next ? millis(next.eventTime) : Date.now()) - dueAt;
  });
}

export async function measureAccounts(): Promise<Result[]> {
  const cluster = await startCluster({ people: 500_000 });
  const client = await cluster.tenant();
  const temporal = await temporalClient(cluster.temporal.address);
  const db = new pg.Pool({ connectionString: cluster.postgres.url });
  const workflowIds: string[] = [];

  async function carry(members: number[], windowMs: number): Promise<{ p99: number; text: string }> {
    // Around the clock and past warm-up, so that the run can be made at any hour.
    const accounts = await inParallel(members, 4, (member) =>
      connect(cluster, client, member, [{ workingHours: null, warmUp: false }]),
    );
    await db.query(SPREAD_OVER_THE_CYCLE, [accounts.map(({ userId }) => userId)]);
    await startCrawls(cluster, client, accounts, () => delay(200));
    workflowIds.splice(
      0,
      Infinity,
      ...(
        await db.query("select workflow_id from jobs where kind in ('crawl', 'inbox') and seq % 3 = 0")
      ).rows.map((row) => row.workflow_id),
    );
    const window: [number, number] = [Date.now(), Date.now() + windowMs];
    await delay(windowMs + 5000);
    const steps = (await cluster.sandbox.requests({ operation: 'profile' })).filter(
      ({ at }) => at >= window[0] && at <= window[1],
    ).length;
    const late = (
      await inParallel(workflowIds, 2, async (id) =>
        latenessIn(await temporal.workflow.getHandle(id).fetchHistory(), window),
      )
    ).flat();
    const p99 = percentile(late, 0.99) / 1000;
    return {
      p99,
      text: `${p99.toFixed(2)} s late at p99, of ${late.length} timers, at ${(steps / (windowMs / 1000)).toFixed(1)} profiles a second`,
    };
  }
  const few = await carry(range(FEW), 40_000);
  const all = await carry(range(ACCOUNTS).slice(FEW), WINDOW_MS);
  const megabytes = peakMegabytes(firstWorker(cluster).pid());
  await db.end();
  await cluster.stop();
  return [
    {
      what: `${ACCOUNTS} accounts that crawl at the default pace and poll their inboxes`,
      figure: all.text,
      baseline: `${FEW} accounts, ${few.text}`,
      target: 'under 5 s',
      holds: all.p99 < 5,
    },
    {
      what: "The worker's peak memory meanwhile",
      figure: `${megabytes} MB`,
      target: 'under 1 GB',
      holds: megabytes < 1024,
    },
  ];
}
