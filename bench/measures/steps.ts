import type { Options } from '../options.js';
import { connect, steadyGap } from '../support/accounts.js';
import { inParallel } from '../support/async.js';
import { bareLoops, LOOPS } from '../support/bare-loops.js';
import { startCluster } from '../support/cluster.js';
import { startCrawls } from '../support/crawls.js';
import { cpuMs, type Result } from '../support/figures.js';
import { stepRate } from '../support/step-rate.js';
import { range } from '../support/values.js';

export async function measureSteps(options: Options): Promise<Result[]> {
  const cluster = await startCluster({ workers: 0, people: 500_000 });
  const before = await bareLoops(cluster, options);
  const worker = cluster.addWorker({ nodeOptions: options.workerNodeOptions });
  const client = await cluster.tenant();
  const pace = { gaps: { profile: steadyGap(1) }, inboxPollSeconds: 3600 };
  await startCrawls(
    cluster,
    client,
    await inParallel(range(LOOPS), 4, (member) => connect(cluster, client, member, ['fast', pace])),
  );
  const crawls = await stepRate(
    options,
    async () => (await cluster.sandbox.requests({ operation: 'profile' })).length,
    {
      Temporal: () => cpuMs(cluster.temporal.pid()),
      worker: () => cpuMs(worker.pid()),
      Postgres: () => cpuMs(cluster.postgres.pid(), true),
      sandbox: () => cpuMs(process.pid),
    },
  );
  // Node writes a profile only as it exits by itself.
  await worker.stop('SIGTERM');
  // A shared machine's speed drifts within minutes, so the baseline is taken on both sides.
  const after = await bareLoops(cluster, options);
  await cluster.stop();
  const ratio = crawls.perSecond / ((before.perSecond + after.perSecond) / 2);
  return [
    {
      what: `Crawl steps over ${LOOPS} accounts, with a 1 s timer in each`,
      figure: `${crawls.text}: ${ratio.toFixed(2)}x`,
      baseline: `${LOOPS} bare loops of that timer and an empty activity, ${before.text} before, and ${after.text} after`,
      target: 'at least 0.7x',
      holds: ratio >= 0.7,
    },
  ];
}
