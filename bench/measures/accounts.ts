import { setTimeout as delay } from 'node:timers/promises';
import { SECONDS_PER_POLL, SECONDS_PER_PROFILE, startFleet } from '../accounts/fleet.js';
import { latenessOfAll } from '../accounts/lateness.js';
import { watchMemory } from '../accounts/worker-memory.js';
import type { Options } from '../options.js';
import { bareLoops } from '../support/bare-loops.js';
import { startCluster } from '../support/cluster.js';
import { percentile, type Result } from '../support/figures.js';

const STEPS_PER_SECOND_OF_ONE = 1 / SECONDS_PER_PROFILE + 1 / SECONDS_PER_POLL;
const MOST_LATE_MS = 5000;
/** All crawls begin within two minutes, and a beginning costs several steps. That rush is not what is measured. */
const SETTLING_MS = 60_000;
/** Punctual timers prove nothing if the crawls have stalled. */
const LEAST_SHARE_OF_READS = 0.9;

/** Runs a share of the limit: the number of accounts whose steps this machine's bare loops could serve. */
async function carry(options: Options, outreachShare: number): Promise<Result[]> {
  const { minutes, share, workerNodeOptions } = options;
  const cluster = await startCluster({ workers: 0, people: 500_000 });
  const bare = await bareLoops(cluster, options);
  const limit = Math.round(bare.perSecond / STEPS_PER_SECOND_OF_ONE);
  const [count, forMs] = [Math.ceil(share * limit), minutes * 60_000];
  const worker = cluster.addWorker({ nodeOptions: workerNodeOptions });
  const { crawlers, senders } = await startFleet(cluster, {
    count,
    outreachShare,
    rampMs: Math.min(SECONDS_PER_POLL * 1000, forMs / 2),
  });

  await delay(SETTLING_MS);
  const from = Date.now();
  const memory = await watchMemory(worker.pid(), forMs);
  const to = Date.now();
  await delay(2 * MOST_LATE_MS);
  const stoppedAt = Date.now();
  await worker.stop('SIGTERM');

  const late = await latenessOfAll(cluster.temporal.address, { from, to, stoppedAt });
  const viewersOf = async (operation: string): Promise<(string | null)[]> =>
    (await cluster.sandbox.requests({ operation }))
      .filter(({ at }) => at >= from && at <= to)
      .map(({ viewer }) => viewer);
  const crawling = new Set<string | null>(crawlers.map(({ viewer }) => viewer));
  const reads = (await viewersOf('profile')).filter((viewer) => crawling.has(viewer)).length;
  const writes = (await viewersOf('invite')).length + (await viewersOf('send_message')).length;
  await cluster.stop();

  const p99 = percentile(late, 0.99);
  const shareOfReads = reads / ((crawlers.length * (to - from)) / 1000 / SECONDS_PER_PROFILE);
  const work =
    senders.length > 0 ? `${crawlers.length} crawl and ${senders.length} run outreach` : 'all crawl';
  return [
    {
      what: `${count} accounts, ${share} of the limit, for ${minutes} minutes at the default pace: ${work}, and all poll their inboxes`,
      figure: `${(p99 / 1000).toFixed(2)} s late at p99, of ${late.length} timers; the crawls read ${reads} profiles, ${Math.round(100 * shareOfReads)}% of their pace${senders.length > 0 ? `; ${writes} writes` : ''}`,
      baseline: `a limit of ${limit} accounts, since one makes a step in ${(1 / STEPS_PER_SECOND_OF_ONE).toFixed(1)} s and bare loops make ${bare.text}`,
      target: `under ${MOST_LATE_MS / 1000} s, with at least ${100 * LEAST_SHARE_OF_READS}% of their pace`,
      holds: p99 < MOST_LATE_MS && shareOfReads >= LEAST_SHARE_OF_READS,
    },
    memory,
  ];
}

export const measureAccounts = (options: Options): Promise<Result[]> => carry(options, 0);

/** It has no target. */
export async function measureMixedAccounts(options: Options): Promise<Result[]> {
  return (await carry(options, 1 / 3)).map(({ what, figure, baseline }) => ({ what, figure, baseline }));
}
