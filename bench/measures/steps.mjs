import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Client, Connection } from '@temporalio/client';
import { DefaultLogger, NativeConnection, Runtime, Worker } from '@temporalio/worker';
import { inParallel, startCluster, steadyGap } from '../support/cluster.mjs';
import { range, startCrawls } from '../support/crawls.mjs';
import { cpuMs } from '../support/figures.mjs';

const [LOOPS, WARM_UP_MS, WINDOW_MS] = [150, 25_000, 40_000];

/** Steps a second, and the CPU that each part spends on one. */
async function rateOf(countSteps, parts) {
  const read = async () => ({ steps: await countSteps(), cpu: Object.values(parts).map((cpuOf) => cpuOf()) });
  await delay(WARM_UP_MS);
  const [before, , after] = [await read(), await delay(WINDOW_MS), await read()];
  const steps = after.steps - before.steps;
  const costs = Object.keys(parts).map(
    (name, index) => `${name} ${((after.cpu[index] - before.cpu[index]) / steps).toFixed(1)}`,
  );
  const rate = steps / (WINDOW_MS / 1000);
  return { rate, text: `${rate.toFixed(1)} a second (CPU ms a step: ${costs.join(', ')})` };
}

async function bareLoops({ temporal }) {
  Runtime.install({
    logger: new DefaultLogger('ERROR'),
    telemetryOptions: { logging: { filter: 'ERROR', forward: {} } },
    shutdownSignals: [],
  });
  let steps = 0;
  const taskQueue = 'bare';
  const worker = await Worker.create({
    connection: await NativeConnection.connect({ address: temporal.address }),
    taskQueue,
    workflowsPath: fileURLToPath(new URL('../support/bare-workflow.mjs', import.meta.url)),
    activities: { nothing: async () => void steps++ },
  });
  const client = new Client({ connection: await Connection.connect({ address: temporal.address }) });
  return worker.runUntil(async () => {
    const loops = await inParallel(range(LOOPS), 4, (index) =>
      client.workflow.start('bareLoop', { workflowId: `bare-${index}`, taskQueue }),
    );
    const result = await rateOf(() => steps, {
      Temporal: () => cpuMs(temporal.pid()),
      worker: () => cpuMs(process.pid),
    });
    await inParallel(loops, 4, (loop) => loop.terminate());
    return result;
  });
}

export async function measure() {
  const cluster = await startCluster({ people: 500_000 });
  const bare = await bareLoops(cluster);
  const client = await cluster.tenant();
  const pace = { gaps: { profile: steadyGap(1) }, inboxPollSeconds: 3600 };
  await startCrawls(
    cluster,
    client,
    await inParallel(range(LOOPS), 4, (member) => cluster.connect(client, member, ['fast', pace])),
  );
  const crawls = await rateOf(async () => (await cluster.sandbox.requests({ operation: 'profile' })).length, {
    Temporal: () => cpuMs(cluster.temporal.pid()),
    worker: () => cpuMs(cluster.workers[0].child.pid),
    Postgres: () => cpuMs(cluster.postgres.pid(), true),
    sandbox: () => cpuMs(process.pid),
  });
  await cluster.stop();
  const ratio = crawls.rate / bare.rate;
  return [
    {
      what: `Crawl steps over ${LOOPS} accounts, with a 1 s timer in each`,
      figure: `${crawls.text}: ${ratio.toFixed(2)}x`,
      baseline: `${LOOPS} bare loops of that timer and an empty activity, ${bare.text}`,
      target: 'at least 0.7x',
      holds: ratio >= 0.7,
    },
  ];
}
