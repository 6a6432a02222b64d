import { costsInTurns, type UnitCost } from '../costs/rounds.js';
import { crawlSteps, outreachWrites, quietPolls } from '../costs/workloads.js';
import type { Options } from '../options.js';
import { simulate } from '../simulation/simulate.js';
import type { WeekCounts } from '../simulation/week.js';
import { inParallel } from '../support/async.js';
import { buildsToCompare, type Measured, measureEach } from '../support/builds.js';
import { startCluster } from '../support/cluster.js';
import { describeCounts, type Result, totalOf } from '../support/figures.js';
import { ratioResult } from '../support/ratios.js';
import { required } from '../support/values.js';

type UnitCosts = Record<'poll' | 'crawlStep' | 'write', UnitCost>;

function countWeeks(options: Options): Promise<Measured<WeekCounts>> {
  return measureEach(options, (build) => simulate('week', build, options.days));
}

function resultsOfCounts(weeks: Measured<WeekCounts>, { days }: Options): Result[] {
  return [
    ratioResult(`History events in a new account's first ${days} days`, weeks, {
      atMost: 0.5,
      value: ({ eventsByKind }) => totalOf(eventsByKind),
      text: ({ eventsByKind }) => `${totalOf(eventsByKind)} (${describeCounts(eventsByKind)})`,
    }),
    ratioResult('Requests to LinkedIn in those days', weeks, {
      atMost: 0.6,
      value: ({ requests }) => requests,
      text: ({ requests, polls, profileReads, writes }) =>
        `${requests}, for ${polls} polls, ${profileReads} profile reads and ${writes} writes`,
    }),
  ];
}

async function measureUnitCosts(options: Options): Promise<UnitCosts[]> {
  const clusters = await inParallel(buildsToCompare(options), 1, ({ root }) =>
    startCluster({ root, people: 500_000 }),
  );
  const polls = await costsInTurns(await inParallel(clusters, 1, quietPolls), options);
  const steps = await costsInTurns(await inParallel(clusters, 1, crawlSteps), options);
  const writing = await inParallel(clusters, 1, (cluster, index) =>
    outreachWrites(cluster, required(polls[index], 'cost').ms),
  );
  const writes = await costsInTurns(writing, options);
  await Promise.all(clusters.map((cluster) => cluster.stop()));
  return polls.map((poll, index) => ({
    poll,
    crawlStep: required(steps[index], 'cost'),
    write: required(writes[index], 'cost'),
  }));
}

interface PricedWeek {
  seconds: number;
  text: string;
}

function priceWeek(counts: WeekCounts, { poll, crawlStep, write }: UnitCosts): PricedWeek {
  const items = [
    { name: 'polls', count: counts.polls, cost: poll },
    { name: 'crawl steps', count: counts.crawlSteps, cost: crawlStep },
    { name: 'writes', count: counts.writes, cost: write },
  ];
  const seconds = items.reduce((total, { count, cost }) => total + count * cost.ms, 0) / 1000;
  const lines = items.map(({ name, count, cost }) => `\n    ${count} ${name} at ${cost.text}`);
  return { seconds, text: `${lines.join('')}\n    ${seconds.toFixed(1)} s in all` };
}

/** Only the counts, which need no quiet machine. */
export async function measureWeekCounts(options: Options): Promise<Result[]> {
  return resultsOfCounts(await countWeeks(options), options);
}

export async function measureWeek(options: Options): Promise<Result[]> {
  const weeks = await countWeeks(options);
  const [ownCosts, baselineCosts] = await measureUnitCosts(options);
  const priced = {
    own: priceWeek(weeks.own, required(ownCosts, 'cost')),
    baseline: weeks.baseline && priceWeek(weeks.baseline, required(baselineCosts, 'cost')),
  };
  return [
    ...resultsOfCounts(weeks, options),
    ratioResult('CPU in those days, in all processes', priced, {
      atMost: 0.6,
      value: ({ seconds }) => seconds,
      text: ({ text }) => text,
    }),
  ];
}
