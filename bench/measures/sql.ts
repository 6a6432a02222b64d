import { setTimeout as delay } from 'node:timers/promises';
import type { Options } from '../options.js';
import { connect, steadyGap } from '../support/accounts.js';
import { until } from '../support/async.js';
import { startCluster } from '../support/cluster.js';
import { startCrawls } from '../support/crawls.js';
import type { Result } from '../support/figures.js';
import { type RoundTrip, startPostgresRelay } from '../support/postgres-relay.js';
import { required } from '../support/values.js';

const [FIRST_STEPS, STEPS, IDLE_MS] = [3, 25, 15_000];

const between = (trips: RoundTrip[], from: number, to: number): RoundTrip[] =>
  trips.filter(({ at }) => at >= from && at < to);
const statementsIn = (trips: RoundTrip[]): number =>
  trips.reduce((sum, { statements }) => sum + statements, 0);

/** The step with the median count. A sweep can fall into it, so what an idle worker also asks is marked. */
function printStep(steps: RoundTrip[][], idle: RoundTrip[]): void {
  const step = required(
    steps.toSorted((first, second) => first.length - second.length)[steps.length >> 1],
    'step',
  );
  const startedAt = step[0]?.at ?? 0;
  for (const [index, { at, sql }] of step.entries()) {
    const mark = idle.some((trip) => trip.sql === sql) ? ' (also when idle)' : '';
    console.log(`${index + 1}. +${at - startedAt} ms${mark}: ${sql.replace(/\s+/g, ' ').trim()}`);
  }
}

/** One account crawls as in `steps`, alone, so that each round trip can be put down to its step. */
export async function measureSql({ printSql }: Options): Promise<Result[]> {
  const cluster = await startCluster({ workers: 0, people: 500_000 });
  const relay = await startPostgresRelay(cluster.postgres.url);
  cluster.addWorker({ environment: { DATABASE_URL: relay.url } });
  const client = await cluster.tenant();
  const account = await connect(cluster, client, 0, [
    'fast',
    { gaps: { profile: steadyGap(1) }, inboxPollSeconds: 3600 },
  ]);
  await until(async () => (await client.call('GET /inbox')).inbox.polledAt);
  // What is left of that poll must not pass for idling.
  await delay(3000);
  const idleFrom = Date.now();
  await delay(IDLE_MS);
  const idle = between(relay.trips, idleFrom, idleFrom + IDLE_MS);

  await startCrawls(cluster, client, [account]);
  const reads = await until(async () => {
    const all = await cluster.sandbox.requests({ operation: 'profile' });
    return all.length > FIRST_STEPS + STEPS + 1 && all.slice(FIRST_STEPS, FIRST_STEPS + STEPS + 2);
  });
  await cluster.stop();
  relay.stop();

  // Halfway between two profile requests, the crawl is asleep.
  const edges = reads.slice(1).map(({ at }, index) => (required(reads[index], 'read').at + at) / 2);
  const steps = edges.slice(1).map((to, index) => between(relay.trips, required(edges[index], 'edge'), to));
  if (printSql) printStep(steps, idle);
  const idleSpans = (Math.max(...edges) - Math.min(...edges)) / IDLE_MS;
  const perStep = (count: (trips: RoundTrip[]) => number): string =>
    ((count(steps.flat()) - count(idle) * idleSpans) / STEPS).toFixed(1);
  const trips = perStep(({ length }) => length);
  return [
    {
      what: 'SQL round trips in a crawl step, BEGIN and COMMIT included',
      figure: `${trips}, with ${perStep(statementsIn)} statements, the mean of ${STEPS} steps`,
      baseline: `an idle worker's sweeps make ${(idle.length / (IDLE_MS / 1000)).toFixed(2)} a second, which are taken off`,
    },
  ];
}
