import { setTimeout as delay } from 'node:timers/promises';
import { watchMemory } from '../accounts/worker-memory.js';
import type { Options } from '../options.js';
import { type Account, connect, steadyGap } from '../support/accounts.js';
import { inParallel } from '../support/async.js';
import { type Build, inBaseline, measureEach } from '../support/builds.js';
import { type Cluster, firstWorker, startCluster } from '../support/cluster.js';
import { startCrawls } from '../support/crawls.js';
import type { Result } from '../support/figures.js';
import { requestCounter } from '../support/request-log.js';
import type { Tenant } from '../support/settings.js';
import { range, required } from '../support/values.js';

/** Crawls with a 1 s gap are added in these steps, from below a small machine's limit to above it. */
const PROBING_ACCOUNTS = [30, 60, 120];
const SETTLING_MS = 10_000;
const SEND_EVERY_MS = 10_000;
const LEAST_SHARE = 0.85;
const MOST_SEND_DELAY_MS = 5000;

const paceWithGap = (seconds: number): Parameters<typeof connect>[3] => [
  'fast',
  { gaps: { profile: steadyGap(seconds) }, inboxPollSeconds: 3600 },
];

/** Returns the most crawl steps a second at any of the loads. Its crawls are cancelled afterwards. */
async function findBestRate(cluster: Cluster, { roundSeconds }: Options): Promise<number> {
  const client = await cluster.tenant();
  const countSteps = requestCounter(cluster.sandbox, 'profile');
  const accounts = await inParallel(range(Math.max(...PROBING_ACCOUNTS)), 4, (member) =>
    connect(cluster, client, 2000 + member, paceWithGap(1)),
  );
  const ids: string[] = [];
  const rates: number[] = [];
  for (const count of PROBING_ACCOUNTS) {
    ids.push(...(await startCrawls(cluster, client, accounts.slice(ids.length, count))));
    await delay(SETTLING_MS);
    const before = await countSteps();
    await delay(2 * roundSeconds * 1000);
    rates.push(((await countSteps()) - before) / (2 * roundSeconds));
  }
  await inParallel(ids, 4, (id) => client.call('POST /campaigns/:id/cancel', { params: { id } }));
  return Math.max(...rates);
}

/** Returns how long each send took from its API call to its first request, or infinity if it had not started by `until`. */
async function timeDirectSends(
  { sandbox }: Cluster,
  { client, viewer }: Account & { client: Tenant },
  until: number,
): Promise<number[]> {
  const friends = await inParallel((await sandbox.person({ id: viewer })).connections.slice(0, 10), 1, (id) =>
    sandbox.person({ id }),
  );
  const friend = required(
    friends.find(({ hidden }) => !hidden),
    'connection',
  );
  const delays: number[] = [];
  while (Date.now() + SEND_EVERY_MS < until) {
    const after = (await sandbox.lastRequest({ viewers: [viewer] }))?.seq;
    const askedAt = Date.now();
    await client.call('POST /send', {
      body: { profileUrl: friend.memberId, message: `Message number ${delays.length + 1}` },
    });
    // The next send waits for this one, so that no request is taken for the wrong send's.
    while (Date.now() < until && (await sandbox.writes({ viewer })).length <= delays.length) await delay(500);
    const [first] = await sandbox.requests({ viewer, after });
    delays.push((first?.at ?? Infinity) - askedAt);
    await delay(Math.max(0, askedAt + SEND_EVERY_MS - Date.now()));
  }
  return delays;
}

async function overload(build: Build, options: Options): Promise<Result[]> {
  const { overloadMinutes, overloadGap } = options;
  const cluster = await startCluster({ root: build.root, people: 500_000 });
  const bestRate = await findBestRate(cluster, options);

  const otherTenant = await cluster.tenant();
  const sender = { ...(await connect(cluster, otherTenant, 3000, ['fast'])), client: otherTenant };
  await otherTenant.call('POST /inbox/pause');
  const client = await cluster.tenant();
  const accounts = await inParallel(range(Math.ceil(2 * bestRate * overloadGap)), 4, (member) =>
    connect(cluster, client, member, paceWithGap(overloadGap)),
  );
  await startCrawls(cluster, client, accounts);
  await delay(SETTLING_MS);

  const from = Date.now();
  const forMs = overloadMinutes * 60_000;
  const [memory, sendDelays] = await Promise.all([
    watchMemory(firstWorker(cluster).pid(), forMs),
    timeDirectSends(cluster, sender, from + forMs),
  ]);
  const steps = new Map<string | null, number>(accounts.map(({ viewer }) => [viewer, 0]));
  const reads = (await cluster.sandbox.requests({ operation: 'profile' })).filter(
    ({ at, viewer }) => at >= from && at < from + forMs && steps.has(viewer),
  );
  await cluster.stop();

  for (const { viewer } of reads) steps.set(viewer, (steps.get(viewer) ?? 0) + 1);
  const rate = reads.length / (forMs / 1000);
  const fewestSteps = Math.min(...steps.values());
  const longestDelay = Math.max(...sendDelays);
  return [
    {
      what: `Throughput for ${overloadMinutes} minutes at twice the load that the machine can carry`,
      figure: `${rate.toFixed(1)} crawl steps a second over ${accounts.length} accounts: ${Math.round((100 * rate) / bestRate)}% of its best, ${bestRate.toFixed(1)}`,
      target: `at least ${100 * LEAST_SHARE}%`,
      holds: rate >= LEAST_SHARE * bestRate,
    },
    {
      what: "The start of another tenant's direct send meanwhile",
      figure: `${(longestDelay / 1000).toFixed(2)} s after its call at worst, of ${sendDelays.length} sends`,
      target: `within ${MOST_SEND_DELAY_MS / 1000} s`,
      holds: sendDelays.length > 0 && longestDelay <= MOST_SEND_DELAY_MS,
    },
    {
      what: 'The progress of each account meanwhile',
      figure: `${fewestSteps} to ${Math.max(...steps.values())} steps`,
      target: 'at least one step',
      holds: fewestSteps > 0,
    },
    memory,
  ];
}

export async function measureOverload(options: Options): Promise<Result[]> {
  const { own, baseline } = await measureEach(options, (build) => overload(build, options));
  return own.map((result, index) => ({
    ...result,
    baseline: baseline && inBaseline(required(baseline[index], 'result').figure),
  }));
}
