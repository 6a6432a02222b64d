// Counts and does not time, so its figures are the same on any machine.
import type { Body } from '../../clients/typed/index.js';
import type { CrawlOrder } from '../../core/crawl/order.js';
import { connect, noonZone } from '../support/accounts.js';
import { until } from '../support/async.js';
import { type Cluster, startCluster } from '../support/cluster.js';
import type { Result } from '../support/figures.js';
import { type Crawl, crawlKnowingAll, type Yield } from '../support/greedy-crawl.js';

/** A day's budget. */
const READS = 80;
const PEOPLE = 5000;

const CRAWLS: Record<string, Crawl> = {
  'Senior data engineers, from a search for "engineer"': {
    keywords: 'engineer',
    match: { groups: [['data engineer'], ['senior', 'lead']] },
  },
  'Senior recruiters, from three seeds': {
    seeds: [1001, 1006, 1011],
    maxDepth: 4,
    match: {
      groups: [
        ['recruiter', 'talent'],
        ['senior', 'lead'],
      ],
    },
  },
  'Senior managers in Porto': {
    keywords: 'manager',
    location: 'Porto',
    match: { groups: [['manager'], ['senior', 'lead']] },
  },
  'Designers and researchers with 8 years of experience': {
    keywords: 'product',
    match: {
      groups: [
        ['product', 'UX'],
        ['designer', 'researcher'],
      ],
      profile: { minYears: 8 },
    },
  },
  'Directors, with implied rules': { keywords: 'director' },
};

async function crawlInOrder(
  cluster: Cluster,
  member: number,
  { keywords, location, seeds = [], ...settings }: Crawl,
  order: CrawlOrder,
): Promise<Yield> {
  // A tenant of its own has no stored profile to reuse.
  const client = await cluster.tenant();
  await connect(cluster, client, member, ['fast'], noonZone());
  const people = await Promise.all(seeds.map((start) => cluster.sandbox.people({ start, count: 1 })));
  const body: Body<'POST /campaigns'> = {
    ...settings,
    type: 'crawl',
    name: 'Bench',
    order,
    maxProfiles: READS,
    seeds: people.flat().map(({ publicId }) => publicId),
    search: keywords ? { keywords, location } : undefined,
  };
  // The member's earlier crawl counts against its budget too.
  const readsSoFar = async (): Promise<number> => (await client.call('GET /usage')).usage.profilesPerDay.used;
  const before = await readsSoFar();
  const params = { id: (await client.call('POST /campaigns', { body })).campaign.id };
  await until(
    async () =>
      (await client.call('GET /campaigns/:id/progress', { params })).progress.status === 'completed',
  );
  const { people: leads } = await client.call('GET /campaigns/:id/people', {
    params,
    query: { lead: 'true', limit: 1000 },
  });
  return { leads: leads.length, reads: (await readsSoFar()) - before };
}

const rateOf = ({ leads, reads }: Yield): number => leads / reads;
const describe = (result: Yield): string =>
  `${rateOf(result).toFixed(2)} (${result.leads} in ${result.reads})`;
const percent = (share: number): string => `${Math.round(100 * share)}%`;

export async function measureLeadsPerRead(): Promise<Result[]> {
  const cluster = await startCluster({ people: PEOPLE });
  const results: Result[] = [];
  let gained = 0;
  let gap = 0;
  for (const [member, [name, crawl]] of Object.entries(CRAWLS).entries()) {
    // Both orders use one member, since who is a connection decides who can be a lead.
    const breadth = await crawlInOrder(cluster, member, crawl, 'breadth');
    const best = await crawlInOrder(cluster, member, crawl, 'best');
    const greedy = crawlKnowingAll({ people: PEOPLE, member, reads: READS }, crawl);
    const closed = (rateOf(best) - rateOf(breadth)) / (rateOf(greedy) - rateOf(breadth));
    gained += rateOf(best) - rateOf(breadth);
    gap += rateOf(greedy) - rateOf(breadth);
    results.push({
      what: `Leads per read. ${name}`,
      figure: `best ${describe(best)}, which closes ${percent(closed)} of the gap`,
      baseline: `breadth ${describe(breadth)}; knowing every profile ${describe(greedy)}`,
      target: 'no worse than breadth',
      holds: rateOf(best) >= rateOf(breadth),
    });
  }
  await cluster.stop();
  return [
    ...results,
    {
      what: 'The share of the gap that best closes, over all five crawls',
      figure: percent(gained / gap),
      target: 'at least 50%',
      holds: gained / gap >= 0.5,
    },
  ];
}
