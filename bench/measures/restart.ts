import { setTimeout as delay } from 'node:timers/promises';
import { connect, steadyGap } from '../support/accounts.js';
import { inParallel, until } from '../support/async.js';
import { firstWorker, startCluster } from '../support/cluster.js';
import { startCrawls } from '../support/crawls.js';
import type { Result } from '../support/figures.js';
import { range } from '../support/values.js';

const CRAWLS = 100;
/** A run continues as new after about 22 steps. */
const STEPS_EACH = 17;
const MOST_SECONDS = 120;

/** A new worker must replay each workflow, and here all are long and all are due at once. */
export async function measureRestart(): Promise<Result[]> {
  const cluster = await startCluster({ people: 500_000 });
  const client = await cluster.tenant();
  const pace = { gaps: { profile: steadyGap(1) }, inboxPollSeconds: 3600 };
  await startCrawls(
    cluster,
    client,
    await inParallel(range(CRAWLS), 4, (member) => connect(cluster, client, member, ['fast', pace])),
  );
  const reads = (): ReturnType<typeof cluster.sandbox.requests> =>
    cluster.sandbox.requests({ operation: 'profile' });
  await until(async () => (await reads()).length >= CRAWLS * STEPS_EACH, { everyMs: 3000 });

  await firstWorker(cluster).kill();
  const killedAt = Date.now();
  const seconds = (): number => Math.round((Date.now() - killedAt) / 1000);
  let moved = 0;
  while (moved < CRAWLS && seconds() < MOST_SECONDS) {
    await delay(2000);
    // A step that was scheduled before the kill is made without a replay.
    const viewers = (await reads()).filter(({ at }) => at > killedAt).map(({ viewer }) => viewer);
    moved = new Set(viewers.filter((viewer, index) => viewers.indexOf(viewer) < index)).size;
  }
  const figure = `${moved} had made two more steps after ${seconds()} s`;
  await cluster.stop();
  return [
    {
      what: `The worker is killed under ${CRAWLS} busy crawls of about ${STEPS_EACH} steps each`,
      figure,
      target: `all of them, within ${MOST_SECONDS} s`,
      holds: moved === CRAWLS,
    },
  ];
}
