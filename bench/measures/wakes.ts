import type { Options } from '../options.js';
import { simulate } from '../simulation/simulate.js';
import type { WakeCounts } from '../simulation/wakes.js';
import { inBaseline, measureEach } from '../support/builds.js';
import { describeCounts, type Result, totalOf } from '../support/figures.js';

const MOST_WAKES = 2.5;

const perWrite = ({ wakes, writes }: WakeCounts): number => totalOf(wakes) / writes;

const describe = (counts: WakeCounts): string =>
  `${perWrite(counts).toFixed(2)}, over ${counts.writes} writes with ${counts.due} leads due (${describeCounts(counts.wakes)})`;

export async function measureWakes(options: Options): Promise<Result[]> {
  const { own, baseline } = await measureEach(options, (build) => simulate('wakes', build, options.leads));
  return [
    {
      what: 'Wakes of a campaign and its leads for each write, timers and signals together',
      figure: describe(own),
      baseline: baseline && inBaseline(describe(baseline)),
      target: `at most ${MOST_WAKES}, with all ${options.leads} leads due`,
      holds: perWrite(own) <= MOST_WAKES && own.due === options.leads,
    },
  ];
}
