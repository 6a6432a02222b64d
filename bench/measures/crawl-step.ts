import { costsInTurns, type UnitCost } from '../costs/rounds.js';
import { CRAWLERS, crawlSteps } from '../costs/workloads.js';
import type { Options } from '../options.js';
import { inParallel } from '../support/async.js';
import { startBareLoops } from '../support/bare-loops.js';
import { type Build, buildsToCompare, THIS_BUILD } from '../support/builds.js';
import { startCluster } from '../support/cluster.js';
import type { Result } from '../support/figures.js';
import { ratioResult } from '../support/ratios.js';
import { required } from '../support/values.js';

interface Costs {
  own: UnitCost;
  baseline: UnitCost | undefined;
  bare: UnitCost;
}

/** The bare loops run on this checkout's Temporal server, and are as many as the crawls. */
async function measureCosts(builds: Build[], eagerStart: boolean, options: Options): Promise<Costs> {
  const clusters = await inParallel(builds, 1, ({ root }) =>
    startCluster({ root, eagerStart, people: 500_000 }),
  );
  const loops = await startBareLoops(required(clusters[0], 'cluster'), CRAWLERS);
  const [bare, own, baseline] = await costsInTurns(
    [loops, ...(await inParallel(clusters, 1, crawlSteps))],
    options,
  );
  await loops.stop();
  await Promise.all(clusters.map((cluster) => cluster.stop()));
  return { own: required(own, 'cost'), baseline, bare: required(bare, 'cost') };
}

function besideBareLoop(what: string, { own, bare }: Costs): Result {
  return {
    what,
    figure: `${own.text}: ${(own.ms / bare.ms).toFixed(2)}x`,
    baseline: `a 1 s timer and an empty activity: ${bare.text}`,
  };
}

export async function measureCrawlStep(options: Options): Promise<Result[]> {
  const usual = await measureCosts(buildsToCompare(options), false, options);
  const eager = await measureCosts([THIS_BUILD], true, options);
  return [
    ratioResult('CPU for a crawl step, in all processes', usual, {
      atMost: 1.05,
      value: ({ ms }) => ms,
      text: ({ text }) => text,
    }),
    besideBareLoop('The same, beside a bare loop', usual),
    besideBareLoop('The same with eager activity start for both', eager),
  ];
}
